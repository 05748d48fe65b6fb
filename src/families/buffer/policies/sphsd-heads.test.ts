import fc from 'fast-check';
import { expect, test } from 'vitest';
import { searchStates } from '../../../kernels/state-search.js';
import { holds, total } from '../../../kernels/testing/matrices.js';
import { vectorsOf } from '../../testing/vectors.js';
import { polledBlocks } from '../bounds.js';
import { resolveParameters } from '../parameters.js';
import { runDesign } from '../runs.js';
import { conforms } from '../testing/conformance.js';
import {
  expectSound,
  expectWorstCases,
  fetchesOf,
  isFetch,
  machineOf,
  played,
  searched,
} from '../testing/striped.js';
import { sphsdMarbd } from './sphsd-marbd.js';
import { sphsdMirbd } from './sphsd-mirbd.js';

const { vector, untested } = vectorsOf('buffer');
const HEADS = [sphsdMirbd, sphsdMarbd];
const upTo = (max, min = 1) => fc.integer({ min, max });

for (const design of HEADS) {
  conforms(design, [
    { queues: 5, drams: 4, blockBytes: 3 },
    { queues: 2, drams: 5, blockBytes: 2 },
    { queues: 1, drams: 1, blockBytes: 1 },
  ]);

  for (const size of ['q6-k4', 'q32-k16'])
    vector(
      `${design.id}-${size}`,
      ({ Q, k, requestCount }, { latencySlots, peakSingleFlow, peakRoundRobin }) => {
        const peakOf = (flowOf) => {
          const machine = machineOf(design, { queues: Q, drams: k, blockBytes: 1 });
          const requests = Array.from({ length: requestCount }, (_, slot) => flowOf(slot));
          const deliveries = played(machine, requests, requests, latencySlots).filter(
            ({ kind }) => kind === 'deliver',
          );
          expect(deliveries.map(({ slot }) => slot)).toEqual(requests.map((_, slot) => slot + latencySlots));
          return machine.meters.peaksByGauge().headBlocks;
        };
        expect([peakOf(() => 0), peakOf((slot) => slot % Q)]).toEqual([peakSingleFlow, peakRoundRobin]);
      },
    );
}

vector('sphsd-marbd-trace', ({ Q, k, requests }, { issueSlots, mirbdIssueSlots }) => {
  const slotsOf = (design) =>
    fetchesOf(machineOf(design, { queues: Q, drams: k, blockBytes: 1 }), requests).slots;
  expect(HEADS.map(slotsOf)).toEqual([mirbdIssueSlots, issueSlots]);
});

test('every vector has a test', () => expect(untested(['sphsd-mirbd', 'sphsd-marbd'])).toEqual([]));

test.each(HEADS)('$id keeps its guarantee, and reaches its worst cases, at any size', (design) => {
  holds(
    [upTo(9), upTo(6), upTo(5), fc.constantFrom(0, 0, 1, 7), fc.nat()],
    (queues, drams, blockBytes, spareSlots, seed) => {
      const latencySlots = resolveParameters(design, { queues, drams }).latencySlots + spareSlots;
      expectSound(design, { queues, drams, blockBytes, latencySlots }, seed);
      expectWorstCases(design, { queues, drams, blockBytes, latencySlots });
    },
    80,
  );
});

/** MaRBD with its list of waiting and future requests written out in full. */
function lateIssueSlots(queues, drams, latencySlots, requests) {
  const [nextDram, issued] = [new Array(queues).fill(0), requests.map(() => null)];
  const waiting = Array.from({ length: drams }, () => []);
  for (let slot = 0; slot < requests.length + latencySlots; slot++) {
    const [flow, dram] = [requests[slot] ?? null, slot % drams];
    if (flow !== null) waiting[nextDram[flow]++ % drams].push(slot);
    const needs = nextDram.map((next) => ((dram + drams - (next % drams)) % drams) + 1).sort((a, b) => a - b);
    const list = [...waiting[dram], ...needs.map((_, at) => slot + total(needs.slice(0, at + 1)))];
    const maySkip = list.every((asked, at) => slot + (at + 2) * drams <= asked + latencySlots);
    if (!maySkip && waiting[dram].length > 0) issued[waiting[dram].shift()] = slot;
  }
  return issued;
}

test('MaRBD decides in constant time just as the full list does', () => {
  holds(
    [upTo(7), upTo(6), fc.array(fc.option(fc.nat(6)), { maxLength: 90, size: 'max' })],
    (queues, drams, flows) => {
      const machine = machineOf(sphsdMarbd, { queues, drams, blockBytes: 1 });
      const requests = flows.map((flow) => (flow === null ? null : flow % queues));
      const expected = lateIssueSlots(queues, drams, machine.parameters.latencySlots, requests);
      expect(fetchesOf(machine, requests).slots).toEqual(expected);
    },
  );
});

test("only MaRBD's head is labelled unproven", () => {
  const headBound = (design) =>
    design.bounds(resolveParameters(design, design.sample)).find(({ gauge }) => gauge === 'headBlocks');
  expect(HEADS.map((design) => headBound(design).isProven)).toEqual([true, false]);
});

test('where k > Q, the published latency of Qk misses', () => {
  const given = { queues: 3, drams: 6, blockBytes: 2 };
  expect(searched(sphsdMirbd, given)).toEqual({ dramQueueRequests: 3, readSlots: 21 });
  const runAt = (latencySlots) =>
    runDesign(sphsdMirbd, { ...given, latencySlots }, { pattern: 'round-robin', slots: 99 });
  expect([runAt(21).firstFailure, runAt(20).firstFailure.kind]).toEqual([null, 'miss']);
});

test('a short-cut closes an unfinished block, and the next begins where it stopped, on the next DRAM', () => {
  const machine = machineOf(sphsdMirbd, { queues: 2, drams: 2, blockBytes: 8 });
  const events = played(
    machine,
    [
      [0, 3],
      [0, 8],
    ],
    [[0, 2], null, null, [0, 6]],
  );
  const told = ({ slot, kind, index, units }) => `${slot} ${kind} ${index}+${units}`;
  expect(events.filter(isFetch).map((event) => [told(event), event.bank])).toEqual([
    ['0 shortcut 0+3', 0],
    ['3 read 3+8', 1],
  ]);
  expect(events.filter(({ kind }) => kind === 'deliver').map(told)).toEqual([
    '4 deliver 0+2',
    '7 deliver 2+1',
    '7 deliver 3+5',
  ]);
});

test('closed blocks can take the tail past F', () => {
  const { peaks, violation } = runDesign(sphsdMirbd, { queues: 2, drams: 2, blockBytes: 2 }, { slots: 5000 });
  expect([peaks.tailBlocks, violation]).toEqual([polledBlocks(2, 2) + 1, null]);
});

/** The most full blocks in a tail whose every turn may close a block. A flow is 2 × its DRAM, + 1 if it has begun one. */
function closingTailPeak(queues, drams) {
  const places = 2 * drams;
  function* arrivals({ flows, waiting }) {
    yield { flows, waiting };
    for (const [queue, place] of flows.entries()) {
      const dram = place >> 1;
      const filled = waiting.with(dram, waiting[dram] + 1);
      yield { flows: flows.with(queue, (2 * dram + 2) % places), waiting: filled };
      if (place % 2 === 0) yield { flows: flows.with(queue, place + 1), waiting };
      else yield { flows: flows.with(queue, (place + 2) % places), waiting: filled };
    }
  }
  return searchStates({
    start: { flows: new Array(queues).fill(0), waiting: new Array(drams).fill(0) },
    keyOf: ({ flows, waiting }) => `${flows.toSorted()} ${waiting}`,
    measure: ({ waiting }) => total(waiting),
    *successors(node) {
      for (const { flows, waiting } of arrivals(node))
        for (const closed of flows.includes(1) ? [flows, flows.with(flows.indexOf(1), 2)] : [flows]) {
          const turned = closed.map((place) => (place + places - 2) % places);
          yield [null, { flows: turned, waiting: [...waiting.slice(1), Math.max(0, waiting[0] - 1)] }];
        }
    },
  }).peak;
}

test.each([
  [2, 2],
  [6, 2],
  [2, 3],
  [4, 3],
  [3, 4],
  [2, 6],
])('but in no state past the bound, with %i flows and %i DRAMs', (queues, drams) => {
  const peak = closingTailPeak(queues, drams);
  expect(peak).toBeGreaterThan(polledBlocks(queues, drams));
  expect(peak).toBeLessThanOrEqual(resolveParameters(sphsdMirbd, { queues, drams }).tailBlocks);
});

test.each(HEADS)('$id refuses arrivals when a DRAM is full, and loses nothing that it took', (design) => {
  const { events, violation } = runDesign(design, { ...design.sample, dramBlocks: 3 }, { slots: 2000 });
  expect(events.refusal).toBeGreaterThan(0);
  expect(violation).toBeNull();
});

test.each([{ tailBlocks: 0 }, { headBlocks: 0 }, { headBlocks: 5 }, { latencySlots: 2 }])(
  'with %j both report a failure and run on',
  (size) => {
    for (const design of HEADS) {
      const machine = machineOf(design, { ...design.sample, ...size });
      machine.run(machine.pattern('random'), 20_000);
      expect(machine.meters.firstFailure).toBeDefined();
    }
  },
);

test('a request for data that never arrived names its slot', () => {
  const lists = { arrivals: [[0, 3]], requests: [null, [0, 4]] };
  expect(() => runDesign(sphsdMirbd, sphsdMirbd.sample, lists)).toThrow(/slot 1: .*queue 0 .*not arrived/);
});
