// npm run reproduce -- [family...]: the papers' figures beside Heddle's. Differences are stated, never tuned away.
import { reproduceParallelDrams } from './reproduce/buffer-parallel-drams.js';
import { reproduceSingleDram } from './reproduce/buffer-single-dram.js';
import { reproduceBufferSizing } from './reproduce/buffer-sizing.js';
import { reproduceCircuit } from './reproduce/circuit.js';
import { CROSSBAR_FIGURES } from './reproduce/crossbar.js';
import { DELAY_LINE_FIGURES } from './reproduce/delay-line.js';
import { LOAD_BALANCED_FIGURES } from './reproduce/load-balanced.js';
import { MULTISTAGE_FIGURES } from './reproduce/multistage.js';
import { QUASI_CIRCUIT_FIGURES } from './reproduce/quasi-circuit.js';
import { TREE_FIGURES } from './reproduce/tree.js';
import { WDM_FIGURES } from './reproduce/wdm.js';

const FAMILIES = new Map<string, (() => Promise<void> | void)[]>([
  ['circuit', [reproduceCircuit]],
  ['buffer', [reproduceBufferSizing, reproduceSingleDram, reproduceParallelDrams]],
  ['load-balanced', LOAD_BALANCED_FIGURES],
  ['crossbar', CROSSBAR_FIGURES],
  ['multistage', MULTISTAGE_FIGURES],
  ['tree', TREE_FIGURES],
  ['wdm', WDM_FIGURES],
  ['quasi-circuit', QUASI_CIRCUIT_FIGURES],
  ['delay-line', DELAY_LINE_FIGURES],
]);

const wanted = process.argv.slice(2);
if (wanted.some((name) => !FAMILIES.has(name))) {
  console.error(`The families are ${[...FAMILIES.keys()].join(', ')}.`);
  process.exit(2);
}
for (const [name, figures] of FAMILIES) {
  if (wanted.length === 0 || wanted.includes(name)) for (const reproduce of figures) await reproduce();
}
