// npm run bench -- [--seed N] [section...]. Run it on an idle machine. docs/performance.md gives the method.
import { randomInt } from 'node:crypto';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchModels } from './buffer-models.js';
import { benchCaches, benchRefills } from './buffers.js';
import { CROSSBAR_SECTIONS } from './crossbar.js';
import { DELAY_LINE_SECTIONS } from './delay-line.js';
import { ENDURANCE_SECTIONS } from './endurance.js';
import { benchCovers, benchFrames } from './epoch.js';
import { benchLimits } from './limits.js';
import { benchShortestFrames, benchWindow } from './links.js';
import { LOAD_BALANCED_SECTIONS } from './load-balanced.js';
import { benchLiveGeant, benchRecovery } from './loop-stress.js';
import { benchDemo, benchVirtualLoop } from './loop.js';
import { MULTISTAGE_SECTIONS } from './multistage.js';
import { benchPolicies } from './policies.js';
import { benchRivals } from './rivals.js';
import { benchScale } from './scale.js';
import { benchStart } from './start.js';
import { startScipy, type Scipy } from './support/scipy.js';
import type { Section } from './support/section.js';
import { TREE_SECTIONS } from './tree.js';
import { WDM_SECTIONS } from './wdm.js';

function withScipy(section: (scipy: Scipy, seed: number) => Promise<void>): Section {
  return async (seed) => {
    const scipy = await startScipy();
    await section(scipy, seed).finally(() => {
      scipy.stop();
    });
    console.log(`\nAn assignment is one call of linear_sum_assignment in SciPy ${scipy.version}.`);
  };
}

const SECTIONS = new Map<string, Section>([
  ['covers', withScipy(benchCovers)],
  ['frames', withScipy(benchFrames)],
  ['scale', benchScale],
  ['rivals', benchRivals],
  ['policies', benchPolicies],
  ['drain', benchRecovery],
  ['limits', benchLimits],
  ['refills', benchRefills],
  ['caches', benchCaches],
  ['models', benchModels],
  ...Object.entries(LOAD_BALANCED_SECTIONS),
  ...Object.entries(CROSSBAR_SECTIONS),
  ...Object.entries(MULTISTAGE_SECTIONS),
  ...Object.entries(TREE_SECTIONS),
  ...Object.entries(WDM_SECTIONS),
  ...Object.entries(DELAY_LINE_SECTIONS),
  ['virtual', benchVirtualLoop],
  ...Object.entries(ENDURANCE_SECTIONS),
  ['start', benchStart],
  ['geant', benchLiveGeant],
  ['demo', benchDemo],
  ['window', benchWindow],
  ['shortest', benchShortestFrames],
]);

const { values, positionals } = parseArgs({ options: { seed: { type: 'string' } }, allowPositionals: true });
const seed = values.seed === undefined ? randomInt(2 ** 30) : Number(values.seed);
if (positionals.some((name) => !SECTIONS.has(name))) {
  console.error(`The sections are ${[...SECTIONS.keys()].join(', ')}.`);
  process.exit(2);
}
console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}; seed ${seed}.`);
for (const [name, section] of SECTIONS) {
  if (positionals.length === 0 || positionals.includes(name)) await section(seed);
}
