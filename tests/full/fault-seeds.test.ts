import { expect, test } from 'vitest';
import { runWithFaults, UPSETS } from '../../src/app/fault-run.js';
import { BOARD_CONFIGS, boardConfig } from '../../src/app/testing/configs.js';

const SEEDS = 200;

// A seed takes seconds on a large board or one with short frames, so those get one each, and the others share all.
const isQuick = ({ board }) => board.ports <= 32 && board.frame >= 10e6;
const QUICK = BOARD_CONFIGS.filter((name) => isQuick(boardConfig(name)));
const SLOW = BOARD_CONFIGS.filter((name) => !QUICK.includes(name));

test.each(QUICK)('%s keeps its promises through its share of the seeds', (name) => {
  const config = boardConfig(name);
  const results = [];
  for (let seed = QUICK.indexOf(name); seed < SEEDS; seed += QUICK.length)
    results.push(runWithFaults(config, seed));
  expect(results.flatMap(({ failure }) => failure ?? [])).toEqual([]);
  const met = new Set(results.flatMap(({ recoveries }) => recoveries.map(({ upset }) => upset)));
  expect(met.size).toBe(UPSETS.length);
});

test.each(SLOW)('%s keeps its promises through one seed', (name) => {
  expect(runWithFaults(boardConfig(name), SEEDS + SLOW.indexOf(name)).failure).toBeUndefined();
});

test('a daemon that restarts in the middle of a window of trace does not blame the board', () => {
  expect(runWithFaults(boardConfig('switch-supervised.yaml'), 153).failure).toBeUndefined();
});
