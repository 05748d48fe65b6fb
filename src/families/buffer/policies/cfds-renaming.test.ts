import { describe, expect, test } from 'vitest';
import { checkerFor } from '../checker-renaming.js';
import { runDesign } from '../runs.js';
import { machineOf, played } from '../testing/striped.js';
import { cfdsRenaming } from './cfds-renaming.js';
import { cfds } from './cfds.js';

const repeated = (times, queue) => Array(times).fill(queue);
const ofKind = (events, wanted) => events.filter(({ kind }) => kind === wanted);
/** Two groups of two banks, with room for eight cells in each. */
const SMALL = { queues: 2, physicalQueues: 3, fullBlockCells: 4, blockCells: 2, banks: 4, dramBlocks: 8 };

test('one queue fills every group and is read back, where cfds gives it one', () => {
  const given = { queues: 4, fullBlockCells: 4, blockCells: 2, banks: 8, dramBlocks: 64 };
  const { peaks, events, violation } = runDesign(cfdsRenaming, given, { pattern: 'one-queue', slots: 400 });
  expect([events.deliver, events.refusal, events['no-name'], violation]).toEqual([128, 1, undefined, null]);
  // Each name has a cell in the head and one in the tail.
  expect(peaks).toMatchObject({ ownedNames: 4, groupCells: 32, dramBlocks: 64 - 4, strandedBlocks: 0 });
  expect(runDesign(cfds, given, { arrivals: repeated(200, 0) }).peaks.dramBlocks).toBe(16);
});

test('running out of names is reported apart from a full DRAM, with the room that is stranded', () => {
  const { peaks, events, violation } = runDesign(cfdsRenaming, SMALL, { arrivals: [...repeated(10, 0), 1] });
  expect([events['no-name'], events.refusal, peaks.strandedBlocks, violation]).toEqual([
    1,
    undefined,
    3,
    null,
  ]);
});

test('a reused name keeps its caches and its rotation of banks', () => {
  const given = { ...SMALL, physicalQueues: 2, banks: 2 };
  const idle = repeated(60, null);
  const events = played(
    machineOf(cfdsRenaming, given),
    [0, 0, 0, ...idle, 1, 1, 1, 1],
    [...idle.slice(30), 0, 0, 0],
  );
  expect(ofKind(events, 'assign').map(({ bank }) => bank)).toEqual(repeated(7, 0));
  expect(ofKind(events, 'write').map(({ index, bank }) => [index, bank])).toEqual([
    [1, 0],
    [3, 1],
    [5, 0],
  ]);
});

test('random traffic meets both refusals, and every cell that gets a name is kept', () => {
  const given = { queues: 3, physicalQueues: 5, fullBlockCells: 4, blockCells: 2, banks: 4, dramBlocks: 12 };
  const { events, violation, firstFailure } = runDesign(cfdsRenaming, given, { slots: 5000 });
  expect([violation, firstFailure]).toEqual([null, null]);
  expect(Math.min(events.refusal, events['no-name'], events.read, events.shortcut)).toBeGreaterThan(10);
  expect(events.direct + events.store).toBe(events.assign);
});

test.each([
  { registerLength: 1 },
  { latencySlots: 0, lookaheadSlots: 0 },
  { headCells: 2 },
  { tailCells: 2 },
])('with %j it reports a failure and runs on', (change) => {
  const run = runDesign(cfdsRenaming, { ...cfdsRenaming.sample, ...change }, { slots: 2000 });
  expect([run.firstFailure, run.violation]).not.toContain(null);
});

test.each([
  [{ physicalQueues: 1 }, {}, /physicalQueues must be at least the 2/],
  [{}, { arrivals: [0], requests: [null, 1] }, /slot 1: queue 1 is asked/],
  [{}, { arrivals: [2] }, /no queue 2/],
])('refuses %j with %j', (change, options, message) =>
  expect(() => runDesign(cfdsRenaming, { ...SMALL, ...change }, options)).toThrow(message),
);

describe('the checker', () => {
  // Queue 1 takes name 0, and queue 0 takes name 1 and then name 2.
  const machine = machineOf(cfdsRenaming, SMALL);
  const events = played(machine, [1, ...repeated(12, 0)], [...repeated(40, null), ...repeated(12, 0), 1]);
  const rules = cfdsRenaming.rules(machine.parameters);
  const verdictOn = (trace, names = {}) => {
    const checker = checkerFor(
      { ...rules, names: { ...rules.names, ...names } },
      { slot: 0, tailUnits: 0, headUnits: 0 },
    );
    for (const event of trace) checker.take(event);
    return checker.violation?.message;
  };

  test.each([
    ['assign', 1, { bank: 0 }, /queue 0 uses name 0, which queue 1 owns/],
    ['assign', 2, { index: 5 }, /assigns cell 5 when 1 is next/],
    ['assign', 1, { queue: 1 }, /has no arrival/],
    ['translate', 0, { bank: 2 }, /cell 0 of queue 0 is not under name 2/],
    ['translate', 1, { index: 0 }, /asked for cell 0 when 1 is next/],
    ['write', 0, { bank: 0 }, /outside its group/],
    ['arrival', 0, { queue: 2 }, /not possible/],
  ])('catches %s %i with %j', (kind, place, change, message) => {
    const spoiled = ofKind(events, kind)[place];
    expect(verdictOn(events.map((event) => (event === spoiled ? { ...event, ...change } : event)))).toMatch(
      message,
    );
  });

  test('catches a request that is dropped, and a group that is over its size', () => {
    expect(verdictOn(events)).toBeUndefined();
    expect(verdictOn(events.filter(({ kind }) => kind !== 'translate'))).toMatch(/not given a name/);
    expect(verdictOn(events, { groupCapacityBlocks: 2 })).toMatch(/group 1 holds 3 blocks/);
  });
});
