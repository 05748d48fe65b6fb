import { test } from 'vitest';
import { spawnEmulator } from '../../dist/app/emulator-child.js';
import { BOARD_CONFIGS } from '../../src/app/testing/configs.js';
import { loadConfig } from '../../dist/config/load.js';
import { loadScenarios, runScenario } from '../../dist/hil/runner.js';
import { dialerFor } from '../../dist/link/dial.js';

test.concurrent.for(BOARD_CONFIGS.filter((name) => name !== 'buffer-supervised.yaml'))(
  'the hardware-in-the-loop suite passes on %s',
  async (name, { expect, onTestFinished }) => {
    const { address, stop } = await spawnEmulator(await loadConfig(`board-configs/${name}`));
    onTestFinished(stop);
    const outcomes = [];
    for (const scenario of await loadScenarios())
      outcomes.push(await runScenario(scenario, { address, dial: dialerFor(address), patienceMs: 10_000 }));
    expect(outcomes.filter(({ verdict }) => verdict === 'failed')).toEqual([]);
    expect(outcomes.filter(({ verdict }) => verdict === 'passed').length).toBeGreaterThan(12);
  },
);
