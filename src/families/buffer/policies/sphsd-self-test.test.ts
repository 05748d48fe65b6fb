import { expect, test } from 'vitest';
import { runSelfTest } from './sphsd-self-test.js';

const BUILD = { queues: 5, drams: 4, wordBytes: 8 };
const START = { generates: true, schedules: true, shortestBytes: 1, longestBytes: 40 };
const lastOf = (write, more = {}) =>
  runSelfTest({ ...BUILD, ...more, steps: [{ write: { ...START, ...write }, clocks: 1000 }] }).readings[0];

test('it is idle until started, and gives back every byte once stopped', () => {
  const { readings, violation } = runSelfTest({
    ...BUILD,
    steps: [{ clocks: 50 }, { write: START, clocks: 1000 }, { write: { generates: false }, clocks: 1000 }],
  });
  const [idle, running, drained] = readings;
  expect([idle.words, running.words, drained.packets, violation]).toEqual([0, 1000, running.packets, null]);
  expect(running.bytesOut).toBeLessThan(running.bytesIn);
  expect(Math.min(drained.dramReads, drained.shortCuts)).toBeGreaterThan(10);
  expect(drained).toMatchObject({
    bytesOut: drained.bytesIn,
    cells: drained.requests,
    firstErrorClock: null,
  });
});

test('each seed sets its own generator', () => {
  const first = lastOf({ lengthSeed: 5, flowSeed: 6 });
  const otherFlows = lastOf({ lengthSeed: 5, flowSeed: 7 });
  expect(lastOf({ lengthSeed: 5, flowSeed: 6 })).toEqual(first);
  expect(otherFlows.bytesIn).toBe(first.bytesIn);
  expect(otherFlows).not.toEqual(first);
  expect(lastOf({ lengthSeed: 9, flowSeed: 6 }).bytesIn).not.toBe(first.bytesIn);
});

test.each([
  ['swap-blocks', 'contentErrors'],
  ['skip-fetch', 'latencyErrors'],
])('the validator counts the fault %s in %s', (kind, counter) => {
  const reading = lastOf({}, { fault: { kind, slot: 200 } });
  expect(reading[counter]).toBeGreaterThan(0);
  expect(reading.firstErrorClock).toBeGreaterThanOrEqual(200);
});

test('the fill-level checker counts the clocks over its limit', () => {
  const { mostTailBlocks } = lastOf({});
  expect(lastOf({ fillLimitBlocks: mostTailBlocks }).overfullClocks).toBe(0);
  expect(lastOf({ fillLimitBlocks: mostTailBlocks - 1 }).overfullClocks).toBeGreaterThan(0);
});

test.each([
  [{ write: { flowSeed: 0 }, clocks: 1 }, /flowSeed/],
  [{ write: { cells: 0 }, clocks: 1 }, /cells/],
  [{ write: { longestBytes: 63 }, clocks: 1 }, /shortestBytes 64 is over/],
  [{ clocks: 2 ** 30 }, /at most/],
])('refuses %j', (step, message) => expect(() => runSelfTest({ ...BUILD, steps: [step] })).toThrow(message));
