import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../kernels/random.js';
import { holds } from '../../../kernels/testing/matrices.js';
import { vectorsOf } from '../../testing/vectors.js';
import { polledBlocks } from '../bounds.js';
import { shiftLfsr } from '../logic/prototype-tester.js';
import { BufferMachine } from '../machine.js';
import { resolveParameters } from '../parameters.js';
import { fromLists, runDesign } from '../runs.js';
import { busClock, busLineRateGbps } from '../sizing/rates.js';
import { conforms } from '../testing/conformance.js';
import { searched } from '../testing/striped.js';
import { sphsdPrototype } from './sphsd-prototype.js';

const { vector, untested } = vectorsOf('buffer');
const number = (min, max) => fc.integer({ min, max });
const machineOf = (given) => new BufferMachine(sphsdPrototype, resolveParameters(sphsdPrototype, given));

conforms(sphsdPrototype, [
  { queues: 1, drams: 1, wordBytes: 1 },
  { queues: 3, drams: 6, wordBytes: 4 },
  { queues: 8, drams: 2, wordBytes: 3 },
  { queues: 16, drams: 4, wordBytes: 16 },
]);

vector('sphsd-bus-clock', ({ rateGbps, minPacketBytes, gapBytes, widthBytes }, expected) => {
  const framing = { minPacketBytes, gapBytes, maxPacketBytes: 1518 };
  const clock = busClock(rateGbps, widthBytes, framing);
  expect(clock.floorMHz).toBeCloseTo(expected.minClockMHz, 1);
  expect(clock.floorWordBytes).toBe(expected.widthAtMinClockBytes);
  expect(busClock(rateGbps, clock.floorWordBytes, framing).requiredMHz).toBeCloseTo(clock.floorMHz, 9);
  expect(clock.requiredMHz).toBeCloseTo(expected.clockMHz, 1);
});

for (const build of ['w128-q64', 'w256-q64', 'w512-q64', 'w1024-q64', 'w512-q128'])
  vector(`sphsd-table4-5-k4-${build}`, ({ k, widthBits, Q, accessNs, achievedMHz }, expected) => {
    const rateGbps = busLineRateGbps(widthBits / 8, k, accessNs);
    const { publishedMHz, requiredMHz } = busClock(rateGbps, widthBits / 8);
    expect(Math.abs(rateGbps - expected.rateGbps)).toBeLessThanOrEqual(expected.tolerance);
    expect(Math.abs(publishedMHz - expected.requiredMHz)).toBeLessThanOrEqual(expected.tolerance);
    expect(achievedMHz >= requiredMHz).toBe(expected.meetsTiming);
    const { peaks } = runDesign(
      sphsdPrototype,
      { queues: Q, drams: k, wordBytes: widthBits / 8 },
      { pattern: 'round-robin' },
    );
    expect((peaks.tailBlocks * widthBits) / 1024).toBe(expected.tailBufferKibit);
  });

vector(
  'sphsd-short-cut-cell',
  ({ Q, k, widthBytes }, { counterAfterEachEvent, cells, shortCutLatencyCycles }) => {
    const machine = machineOf({ queues: Q, drams: k, wordBytes: widthBytes });
    const cell = [0, widthBytes];
    const source = fromLists(
      [[0, 5], null, [0, 2], null, null, [0, 3]],
      [null, cell, null, null, null, null, cell],
    );
    const [counters, events] = [[], []];
    const watching = (slot, stimulus) => (
      counters.push(machine.logic.unrequestedBytes[0]),
      source(slot, stimulus)
    );
    expect(machine.runChecked(watching, 40, (event) => events.push(event))).toBeUndefined();
    expect(counters.filter((count, at) => at > 0 && count !== counters[at - 1])).toEqual(
      counterAfterEachEvent,
    );
    const [cuts, lands, deliveries] = ['shortcut', 'land', 'deliver'].map((kind) =>
      events.filter((event) => event.kind === kind),
    );
    const found = deliveries.map(({ index, units }, at) => ({
      dram: cuts[at].slot % k,
      bytes: Array.from({ length: units }, (_, byte) => index + byte),
    }));
    expect(found).toEqual(cells);
    expect(lands.map(({ slot }, at) => slot - cuts[at].slot)).toEqual([
      shortCutLatencyCycles,
      shortCutLatencyCycles,
    ]);
  },
);

test('any words and requests pass the checker, with one read and one write of the pointers a clock', () => {
  const sizes = fc.record({
    queues: number(1, 7),
    drams: number(1, 6),
    wordBytes: number(1, 5),
    dramBlocks: number(1, 40),
  });
  holds(
    [sizes, number(0, 1e6)],
    (given, seed) => {
      const [machine, random] = [machineOf(given), new Random(seed)];
      let [requestShare, fullShare] = [0, 0];
      const source = (slot, stimulus) => {
        if (slot % 50 === 0) [requestShare, fullShare] = [random.below(4) / 2, random.unit()];
        stimulus.arrival = random.below(4) === 0 ? random.below(given.queues + 1) - 1 : slot % given.queues;
        stimulus.arrivalUnits =
          random.unit() < fullShare ? given.wordBytes : 1 + random.below(given.wordBytes);
        const flow = random.below(given.queues);
        if (random.unit() < requestShare && machine.logic.unrequestedBytes[flow] > 0)
          Object.assign(stimulus, { request: flow, requestUnits: given.wordBytes });
      };
      expect(machine.runChecked(source, 1000)).toBeUndefined();
      expect(machine.meters.peaksByGauge().pointerAccesses).toBeLessThanOrEqual(1);
    },
    150,
  );
});

test('the tester reaches the DRAMs, and short-cuts unfinished blocks', () => {
  for (const pattern of ['random', 'tester-cell', 'tester-backlog']) {
    const { events } = runDesign(sphsdPrototype, sphsdPrototype.sample, { pattern, slots: 5000 });
    expect(Math.min(events.read, events.shortcut), pattern).toBeGreaterThan(10);
  }
});

test('short-cuts that skip a DRAM take the tail memory past F, but not past its bound', () => {
  // Each flow holds a byte. A word fills its block for DRAM 0, the byte left over is short-cut, and so its next word is for DRAM 0 too.
  const given = { queues: 32, drams: 2, wordBytes: 4 };
  const [arrivals, requests] = [Array(120).fill(null), Array(120).fill(null)];
  for (let flow = 0; flow < 32; flow++) {
    arrivals[flow] = [flow, 1];
    arrivals[32 + 2 * flow] =
      arrivals[37 + 2 * flow] =
      requests[34 + 2 * flow] =
      requests[35 + 2 * flow] =
        [flow, 4];
  }
  const safe = runDesign(sphsdPrototype, given, { arrivals, requests });
  expect(safe.violation).toBeNull();
  expect(safe.peaks.tailBlocks).toBeGreaterThan(1.5 * polledBlocks(32, 2));
  const short = runDesign(
    sphsdPrototype,
    { ...given, tailBlocks: polledBlocks(32, 2) },
    { arrivals, requests },
  );
  expect(short.firstFailure.kind).toBe('overflow');
});

test('an undersized machine reports it and runs on', () => {
  for (const change of [{ tailBlocks: 0 }, { headBlocksPerDram: 0 }, { latencySlots: 1 }]) {
    const run = runDesign(sphsdPrototype, { ...sphsdPrototype.sample, ...change }, { slots: 3000 });
    expect(run.firstFailure).not.toBeNull();
    expect(run.violation).not.toBeNull();
  }
});

test('the search finds the least latency, and its witness replays', () => {
  expect(searched(sphsdPrototype, { queues: 4, drams: 3, wordBytes: 2 })).toEqual({
    readSlots: 4 * 2 + 3 + 2,
  });
});

test('the LFSR has the full period', () => {
  const apply = (columns, value) =>
    columns.reduce((sum, column, bit) => ((value >>> bit) & 1 ? (sum ^ column) >>> 0 : sum), 0);
  const after = (steps) => {
    let [value, columns] = [1, Array.from({ length: 32 }, (_, bit) => shiftLfsr(2 ** bit))];
    for (
      ;
      steps > 0;
      steps = Math.floor(steps / 2), columns = columns.map((column) => apply(columns, column))
    )
      if (steps % 2) value = apply(columns, value);
    return value;
  };
  const period = 2 ** 32 - 1;
  expect(after(period)).toBe(1);
  for (const prime of [3, 5, 17, 257, 65_537]) expect(after(period / prime)).not.toBe(1);
});

test.each([
  [{ requests: [null, [0, 8]] }, /slot 1: queue 0 is asked for data that never arrived/],
  [{ arrivals: [[0, 9]] }, /slot 0: a bus word carries 1 to 8 bytes/],
  [{ arrivals: [0], requests: [0] }, /one cell of 8 bytes/],
])('refuses %j', (lists, message) =>
  expect(() => runDesign(sphsdPrototype, sphsdPrototype.sample, lists)).toThrow(message),
);

test('every vector is tested', () => expect(untested(['sphsd-prototype'])).toEqual([]));
