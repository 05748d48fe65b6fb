import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { holds } from '../../../kernels/testing/matrices.js';
import { State } from '../../../machines/state.js';
import { vectorsOf } from '../../testing/vectors.js';
import { CATALOGUE } from '../catalogue.js';
import { checkDepartures, checkLists, checkNames } from '../checker-memories.js';
import { exercise } from '../logic/queue-exercise.js';
import { LinkedListQueues } from '../logic/queue-memory.js';
import { runRenaming } from './cfds-names.js';
import { runQueueMemory } from './linked-list-queues.js';
import { runParallelDram } from './parallel-dram.js';

const { vector, untested } = vectorsOf('buffer');
const number = (min, max) => fc.integer({ min, max });
const writes = (queues) => queues.map((write) => ({ write }));

describe('linked-list-queues', () => {
  const layout = { queues: 1, pages: 9, pageBlocks: 1, reuse: 'lifo', cachePages: 1 };

  vector('linked-list-example', ({ head, tail, next, nextFree }, expected) => {
    // With FIFO reuse, a block just read does not jump ahead of the next free one.
    const lists = new LinkedListQueues(new State(), { ...layout, reuse: 'fifo' });
    while (lists.view().cached[0] !== nextFree) lists.dequeue((lists.enqueue(0), 0));
    [lists.head[0], lists.tail[0], lists.free.next[head]] = [head, tail, next[head]];
    const [readAddress, writeAddress] = [lists.dequeue(0), lists.enqueue(0)];
    expect({
      readAddress,
      writeAddress,
      newHead: lists.head[0],
      newTail: lists.tail[0],
      nextOf8: lists.free.next[8],
    }).toEqual(expected);
  });

  test('every layout is FIFO and leaks nothing', () => {
    const problems = fc.record({
      queues: number(1, 6),
      blocks: number(28, 90),
      layout: fc.constantFrom('lists', 'lists', 'rings'),
      pageBlocks: number(1, 4),
      reuse: fc.constantFrom('lifo', 'fifo'),
      cachePages: number(0, 3),
      seed: number(0, 1000),
    });
    holds([problems], (problem) => {
      const run = runQueueMemory({ ...problem, steps: 3000 });
      expect(run.violation).toBeNull();
      expect(Math.min(run.refused, run.delivered)).toBeGreaterThan(0);
      if (problem.layout === 'lists' && problem.pageBlocks === 1)
        expect(run.mostBlocksHeld).toBe(problem.blocks - problem.queues);
    });
  });

  test('LIFO reuses the block just read, FIFO the one longest free, and pages save pointers', () => {
    const operations = [{ write: 0 }, { read: 0 }, { write: 0 }, { write: 0 }];
    const run = (options) => runQueueMemory({ queues: 1, blocks: 8, operations, ...options });
    expect(run({ reuse: 'lifo' }).addresses).toEqual([0, 0, 1, 0]);
    expect(run({ reuse: 'fifo' }).addresses).toEqual([0, 0, 1, 2]);
    expect(run({ pageBlocks: 4 }).pointers).toBe(2);
  });

  test('the checks catch a leak, a block freed twice, a broken list and a wrong block', () => {
    const after = (fault) => {
      const lists = new LinkedListQueues(new State(), layout);
      lists.enqueue(0);
      fault(lists);
      return checkLists(lists.view());
    };
    expect(after(() => {})).toBeUndefined();
    expect(after((lists) => lists.free.take())).toMatch(/leaked/);
    expect(after((lists) => lists.free.release(0))).toMatch(/two places/);
    expect(after((lists) => lists.free.link(0, -1))).toMatch(/breaks/);
    const stack = [];
    const lifo = {
      write: (queue, index) => stack.push({ queue, index }) > 0,
      read: () => stack.pop(),
      audit() {},
    };
    expect(exercise(lifo, { queues: 1, operations: [...writes([0, 0]), { read: 0 }] }).violation).toMatch(
      /operation 2: .* block 1 .* block 0/,
    );
  });

  test.each([
    [{ blocks: 2 }, /blocks must be at least 3/],
    [{ operations: [{ read: 1 }] }, /operation 0: queue 1 is empty/],
    [{ operations: [{ write: 2 }] }, /no queue 2/],
  ])('refuses %j', (change, message) =>
    expect(() => runQueueMemory({ queues: 2, blocks: 8, ...change })).toThrow(message),
  );
});

describe('parallel-dram', () => {
  const line = { lineRateGbps: 40, accessNs: 50, blockBytes: 64 };

  vector('parallel-dram-count', ({ accessNs, blockBytes, rateGbps }, { N, drams }) => {
    const run = runParallelDram({ lineRateGbps: rateGbps, accessNs, blockBytes });
    expect(run).toMatchObject({ roundSlots: N, drams, delivered: 10_000, violation: null });
  });

  test('3N − 1 DRAMs never conflict', () => {
    holds(
      [number(1, 12), number(0, 1000)],
      (roundSlots, seed) => {
        const run = runParallelDram({ ...line, accessNs: 12.8 * roundSlots, slots: 1000, seed });
        expect(run).toMatchObject({ roundSlots, delivered: 1000, firstConflictSlot: null, violation: null });
      },
      60,
    );
  });

  test('too few report the first conflict, and the checker agrees', () => {
    const run = runParallelDram({ ...line, drams: 7 });
    expect(run.violation).toBe(`block ${run.firstConflictSlot} never departs`);
  });

  test('the checker catches a conflict, a wrong DRAM and a late read', () => {
    const check = (...accesses) =>
      checkDepartures(
        [2, 4],
        accesses.map(([kind, slot, dram, block]) => ({ kind, slot, dram, block })),
        { roundSlots: 2, drams: 2 },
      );
    const written = [
      ['write', 0, 0, 0],
      ['write', 1, 1, 1],
    ];
    expect(check(...written, ['read', 2, 0, 0], ['read', 4, 1, 1])).toBeUndefined();
    expect(check(written[0], ['write', 1, 0, 1])).toMatch(/slot 1: DRAM 0 has already worked/);
    expect(check(...written, ['read', 2, 1, 0])).toMatch(/not in DRAM 1/);
    expect(check(...written, ['read', 3, 0, 0])).toMatch(/not due/);
  });

  test.each([
    [{ departures: [5, 5] }, /slot 1: another block already departs/],
    [{ departures: [3] }, /slot 0: .* a later round/],
    [{ lineRateGbps: 10_000 }, /blockBytes is too small/],
  ])('refuses %j', (change, message) =>
    expect(() => runParallelDram({ ...line, ...change })).toThrow(message),
  );
});

describe('cfds-names', () => {
  const runOf = ({ groups, groupCapacityBlocks, Q, P, writes: queues }) =>
    runRenaming({ groups, groupCapacityBlocks, queues: Q, physicalQueues: P, operations: writes(queues) });

  vector('renaming-fills-dram', (input, { accepted, acceptedWithoutRenaming, register0 }) => {
    const run = runOf(input);
    expect(run).toMatchObject({ accepted, refusedFull: 1, refusedNoName: 0, violation: null });
    expect(run.registers[0]).toEqual(register0);
    // With a single name there is nothing to rename to.
    expect(runOf({ ...input, Q: 1, P: 1 }).accepted).toBe(acceptedWithoutRenaming);
  });
  vector('renaming-runs-out-of-names', (input, { accepted, freeBlocks, register0 }) => {
    const run = runOf(input);
    expect(run).toMatchObject({
      accepted,
      freeBlocks,
      strandedBlocks: freeBlocks,
      refusedFull: 0,
      refusedNoName: 1,
    });
    expect(run.registers[0]).toEqual(register0);
  });

  test('logical queues stay FIFO, and every refusal has one of the two causes', () => {
    holds(
      [number(1, 8), number(0, 12), number(1, 5), number(1, 12), number(0, 1000)],
      (queues, spare, groups, groupCapacityBlocks, seed) => {
        const run = runRenaming({
          queues,
          physicalQueues: queues + spare,
          groups,
          groupCapacityBlocks,
          seed,
          steps: 3000,
        });
        expect(run.violation).toBeNull();
        expect(run.refusedFull + run.refusedNoName).toBe(run.refused);
        expect(run.strandedBlocks > 0).toBe(run.refusedNoName > 0);
        expect(run.accepted - run.delivered).toBe(groups * groupCapacityBlocks - run.freeBlocks);
      },
    );
  });

  test('the bounds count physical queues', () => {
    const { physicalQueues, bounds } = runRenaming({
      queues: 512,
      groups: 32,
      groupBanks: 8,
      blockCells: 4,
      groupCapacityBlocks: 8,
      steps: 1,
    });
    expect([physicalQueues, bounds.mostSkips, bounds.headCells]).toEqual([768, 47 * 7, 768 * 3 + 4 * 47 * 7]);
  });

  test('the checker catches each kind of damage to the table', () => {
    const sound = { registers: [[[0, 2]], [[1, 1]]], freeNames: [2], groupBlocks: [2, 1] };
    const check = (change) =>
      checkNames(
        { ...sound, ...change },
        { physicalQueues: 3, groupCapacityBlocks: 2 },
        (queue) => 2 - queue,
      );
    expect(check({})).toBeUndefined();
    expect(check({ freeNames: [1, 2] })).toMatch(/name 1 has two owners/);
    expect(check({ freeNames: [] })).toMatch(/name 2 has leaked/);
    expect(check({ registers: [[[0, 1]], [[1, 1]]] })).toMatch(/queue 0 counts 1/);
    expect(check({ registers: [[[0, 2]], [[1, 0]]] })).toMatch(/empty name/);
    expect(check({ groupBlocks: [1, 2] })).toMatch(/group 0/);
  });
});

test.each(
  CATALOGUE.slice(CATALOGUE.findIndex(({ id }) => id === 'sphsd-prototype')).filter(
    ({ id }) => id !== 'buffer-sizing',
  ),
)('the example of $id runs clean', ({ example, solve }) => {
  const file = new URL(`../../../../${example.split(' ').at(-1)}`, import.meta.url);
  const answer = solve(parse(readFileSync(file, 'utf8')));
  expect(answer.violation ?? null).toBeNull();
  expect(
    answer.accepted ??
      answer.delivered ??
      answer.drams ??
      answer.readings?.at(-1).dramReads ??
      answer.events.read,
  ).toBeGreaterThan(0);
});

test('every vector is tested', () =>
  expect(untested(['linked-list-queues', 'parallel-dram', 'cfds-renaming'])).toEqual([]));
