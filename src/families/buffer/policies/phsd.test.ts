import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds } from '../../../kernels/testing/matrices.js';
import { vectorsOf } from '../../testing/vectors.js';
import { resolveParameters } from '../parameters.js';
import { runDesign } from '../runs.js';
import { conforms } from '../testing/conformance.js';
import { expectSound, expectWorstCases, fetchesOf, machineOf, played } from '../testing/striped.js';
import { phsdIom } from './phsd-iom.js';
import { phsd } from './phsd.js';

const { vector, untested } = vectorsOf('buffer');
const SIZES = [
  { queues: 1, drams: 1 },
  { queues: 7, drams: 5, accessSlots: 3 },
  { queues: 3, drams: 6 },
];

conforms(phsd, SIZES);
conforms(phsdIom, SIZES);

vector('phsd-size', ({ Q, rateGbps, accessNs, b }, { kMin, tailBlocks, maxQueueingSlots }) => {
  const drams = Math.ceil((2 * accessNs * rateGbps) / (8 * b));
  expect(drams).toBe(kMin);
  const machine = machineOf(phsd, { queues: Q, drams, blockBytes: b });
  // The published tail is rounded up for each DRAM.
  expect(phsd.sramBytes(machine.parameters)).toBe(drams * Math.ceil(tailBlocks / drams) * b);
  expect(machine.parameters.waitSlots).toBe(maxQueueingSlots);
  machine.run(machine.pattern('round-robin'), 2 * Q * drams);
  expect([machine.meters.peaksByGauge().waitSlots, machine.meters.firstFailure]).toEqual([
    maxQueueingSlots,
    undefined,
  ]);
});

vector('phsd-out-of-order', ({ Q, k, requests }, { issueSlots }) => {
  const machine = machineOf(phsd, { queues: Q, drams: k });
  expect(fetchesOf(machine, requests).slots).toEqual(issueSlots);
  expect(machine.meters.peaksByGauge().overtakenBlocks).toBe(1);
});

vector('phsd-iom-rounds', ({ Q, k, kMin, requests }, { rounds }) => {
  const { fetches } = fetchesOf(machineOf(phsdIom, { queues: Q, drams: k, accessSlots: kMin }), requests);
  expect(fetches).toEqual(
    rounds.flatMap((round, count) => round.map((request) => ({ request, slot: (count + 1) * kMin - 1 }))),
  );
});

test('every vector has a test', () => expect(untested(['phsd', 'phsd-iom'])).toEqual([]));

test.each([phsd, phsdIom])('$id keeps its guarantee, and reaches its worst cases, at any size', (design) => {
  const sizes = [1, 1, 0].map((min) => fc.integer({ min, max: 7 }));
  holds(
    [...sizes, fc.nat()],
    (queues, accessSlots, spare, seed) => {
      const given = { queues, drams: accessSlots + (spare >> 1), accessSlots };
      expectSound(design, given, seed);
      expectWorstCases(design, given);
    },
    60,
  );
});

test('the checker accepts reordering in windows that start in the middle of a run', () => {
  const machine = machineOf(phsd, { queues: 16, drams: 4 });
  const source = machine.pattern('random');
  for (let window = 0; window < 50; window++) expect(machine.runChecked(source, 400)).toBeUndefined();
});

test('a block that is still being written is short-cut, not read', () => {
  const events = played(machineOf(phsdIom, { queues: 1, drams: 3 }), [0], [null, 0]);
  expect(events.map(({ slot, kind }) => `${slot} ${kind}`).slice(2)).toEqual([
    '0 write',
    '1 request',
    '2 shortcut',
    '5 deliver',
  ]);
});

test('a request past those that may wait is a stall', () => {
  const lists = { arrivals: [0, 1, 2], requests: [0, 1, 2] };
  const { firstFailure } = runDesign(phsdIom, { queues: 3, drams: 4, pendingRequests: 2 }, lists);
  expect(firstFailure).toEqual({ kind: 'stall', slot: 2, queue: 2 });
});

test('too few DRAMs for the line rate are refused', () => {
  expect(() => resolveParameters(phsd, { queues: 4, drams: 3, accessSlots: 4 })).toThrow(/drams is 3/);
});
