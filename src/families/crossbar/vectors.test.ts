import { expect, test } from 'vitest';
import { solveAddition } from '../../contract/slot-tables.js';
import { SlotTable } from '../../kernels/slot-table.js';
import { fromOne, upTo } from '../testing/numbering.js';
import { vectorsOf } from '../testing/vectors.js';
import { roundRatesUp } from './policies/bvn-framed.js';
import { PgpsOrder } from './policies/bvn-pgps.js';
import { decompose, solveFramed, solveGreedy } from './problems.js';
import { runCrossbar } from './runs.js';
import { headOfLineLimit, knockoutLoss, outputQueueMeans, sizeCrossbar } from './sizing.js';

const { vector, untested } = vectorsOf('crossbar');
const listed = (rows) => rows.map((row) => row.map((output) => output && output - 1));

function matchingsOf(design, parameters, options) {
  const { journeys, violation } = runCrossbar(design, parameters, options);
  expect(violation).toBeNull();
  const outputAt = (slot, port) =>
    journeys.find(({ crossed, input }) => crossed === slot && input === port)?.output ?? -1;
  return upTo(options.slots).map((slot) => upTo(parameters.ports).map((input) => outputAt(slot, input)));
}

/** A field of each cell's journey, shaped like the arrivals and counted from 1. */
function shaped(design, parameters, arrivals, field = 'departed') {
  const { journeys, violation } = runCrossbar(design, parameters, { arrivals: listed(arrivals) });
  expect(violation).toBeNull();
  const cellAt = (slot, port) => journeys.find(({ arrived, input }) => arrived === slot && input === port);
  return arrivals.map((row, slot) => row.map((output, input) => output && cellAt(slot, input)[field] + 1));
}

/** So many cells for output 0 in each slot. */
const crowding = (counts, ports) =>
  counts.map((count) => upTo(ports).map((input) => (input < count ? 0 : null)));

vector('shared-memory-ports', ({ accessNs, cellBytes, lineGbps }, wanted) => {
  expect(sizeCrossbar({ memoryAccessNanoseconds: accessNs, cellBytes, lineGbps }).memory).toEqual({
    gbps: wanted.memoryGbps,
    mostPortsSharedMemory: wanted.maxPortsSharedMemory,
    mostPortsSharedMedium: wanted.maxPortsSharedMedium,
  });
});

vector('lindley', ({ arrivalsPerSlot }, { queueAtEndOfSlot }) => {
  const { journeys } = runCrossbar(
    'output-buffered',
    { ports: 3 },
    { arrivals: crowding(arrivalsPerSlot, 3) },
  );
  const queueAt = (slot) =>
    journeys.filter(({ arrived, departed }) => arrived <= slot && departed > slot).length;
  expect(upTo(9).map(queueAt)).toEqual(queueAtEndOfSlot);
});

vector('oq-poisson-mean', ({ rho }, { meanQueue, meanDelay }) => {
  const { meanCells, meanDelaySlots } = sizeCrossbar({ load: rho }).outputQueue;
  expect(meanCells).toBeCloseTo(meanQueue, 9);
  expect(meanDelaySlots).toBeCloseTo(meanDelay, 9);
});

vector('oq-2x2-nonuniform', ({ rates }, { meanQueueOutput1, meanDelayOutput1 }) => {
  const [[a], [b]] = rates;
  const { meanCells, meanDelaySlots } = outputQueueMeans(a + b, a * (1 - a) + b * (1 - b));
  expect(meanCells).toBeCloseTo(meanQueueOutput1, 6);
  expect(meanDelaySlots).toBeCloseTo(meanDelayOutput1, 6);
  const run = runCrossbar('output-buffered', { ports: 2 }, { rates, slots: 100_000, check: false });
  expect(run.meanDelaySlots).toBeCloseTo(meanDelayOutput1, 1);
  expect(run.meanCells).toBeCloseTo(run.throughput * run.meanDelaySlots, 3);
});

vector('hol-limit', ({ window }, wanted) => {
  window.forEach((heads, at) => {
    expect(headOfLineLimit(heads).keepingLosers).toBeCloseTo(wanted.throughput[at], 5);
    expect(headOfLineLimit(heads).redrawingLosers).toBeCloseTo(wanted.throughputRandomReplacement[at], 5);
  });
});

vector('hol-saturated', ({ n, slots }, { throughput, tolerance }) => {
  n.forEach((ports, at) => {
    const run = runCrossbar(
      'fifo-hol',
      { ports, inputCells: 64 },
      { pattern: 'saturated', slots, check: false },
    );
    expect(Math.abs(run.throughput - throughput[at])).toBeLessThan(tolerance);
  });
});

for (const [id, design, throughput] of [
  ['rrm-synchronised', 'rrm', 1 / 2],
  ['slip-desynchronises', 'islip', 1],
  ['slip-bad-mode', 'islip', 2 / 3],
]) {
  vector(id, ({ n, voq, arrivalsCycle, iterations, slots }, { matchings }) => {
    const options = { backlog: voq, arrivals: listed(arrivalsCycle), repeat: true };
    for (let rounds = 1; rounds <= iterations; rounds++) {
      expect(matchingsOf(design, { ports: n, rounds }, { ...options, slots })).toEqual(
        matchings.map(fromOne),
      );
      const pattern = n === 2 ? 'rrm-trap' : 'islip-trap';
      const run = runCrossbar(
        design,
        { ports: n, rounds, queueCells: 8 },
        { pattern, slots: 700, warmUpSlots: 100 },
      );
      expect(run).toMatchObject({ offeredLoad: 1, throughput, violation: null });
    }
  });
}

vector('drrm-saturated', ({ n, slots }, { matchings }) => {
  const backlog = upTo(n).map(() => upTo(n).fill(slots));
  expect(matchingsOf('drrm', { ports: n }, { backlog, slots })).toEqual(matchings.map(fromOne));
});

vector('wavefront-4', ({ requests }, { plain, wrappedByTopDiagonal }) => {
  const options = { backlog: requests.map((row) => row.map((flag) => 4 * flag)), slots: 4 };
  expect(matchingsOf('wavefront', { ports: 4, sweep: 'plain' }, options)[0]).toEqual(fromOne(plain));
  // Ports that count from 1 have sums that are 2 higher, and the vector's first diagonal is number 1.
  expect(matchingsOf('wavefront', { ports: 4 }, options)).toEqual(
    upTo(4).map((slot) => fromOne(wrappedByTopDiagonal[(slot + 1) % 4])),
  );
});

vector('mwm-4', ({ voq }, { matching }) => {
  expect(matchingsOf('mwm', { ports: 4 }, { backlog: voq, slots: 1 })).toEqual([fromOne(matching)]);
});

vector('von-neumann-pad', ({ rates, denominator }, { padded }) => {
  expect(decompose({ rates, frameSlots: denominator }).padded).toEqual(padded);
});

for (const id of ['birkhoff-3', 'birkhoff-problem-14']) {
  vector(id, ({ matrix, denominator }, { maxTerms }) => {
    const { padded, terms } = decompose({ rates: matrix, frameSlots: denominator });
    expect(padded).toEqual(matrix);
    expect(terms.length).toBeLessThanOrEqual(maxTerms);
  });
}

vector('pgps-table-2-1', ({ weights, denominator, slots }, { sequence, finishTimesAfterSlot10 }) => {
  const order = new PgpsOrder(weights);
  const played = upTo(10).map(() => order.next());
  expect(order.turns.map((turn, term) => (turn * denominator) / weights[term])).toEqual(
    finishTimesAfterSlot10,
  );
  expect([...played, ...upTo(slots - 10).map(() => order.next())]).toEqual(fromOne(sequence));
});

vector('paull-matrix', ({ slotTable }, { paull, counts }) => {
  const table = SlotTable.of(slotTable.map(fromOne));
  expect(upTo(3).map((input) => upTo(3).map((output) => table.slotsOf(input, output)))).toEqual(
    paull.map((row) => row.map(fromOne)),
  );
  expect(
    solveFramed({ rates: counts, frameSlots: 10 }).paull.map((row) => row.map(({ length }) => length)),
  ).toEqual(counts);
});

for (const id of ['slepian-duguid-free-slot', 'slepian-duguid-chain']) {
  vector(id, ({ slotTable, add }, wanted) => {
    const answer = solveAddition({ slotTable: slotTable.map(fromOne), add: fromOne(add) });
    expect(answer.slotTable).toEqual(wanted.slotTable.map(fromOne));
    expect(answer.moves).toHaveLength(wanted.moved);
    if (wanted.c) expect([answer.exchanged, answer.slot]).toEqual(fromOne([wanted.c, wanted.d]));
  });
}

vector('round-up-frame', ({ rates }, { frame, counts }) => {
  expect(roundRatesUp(rates, frame)).toEqual(counts);
  expect(solveFramed({ shares: rates, frameSlots: frame }).slotTable).toHaveLength(frame);
});

vector('greedy-cover', ({ matrix, denominator }, { terms, totalWeight }) => {
  expect(solveGreedy({ rates: matrix, frameSlots: denominator })).toEqual({
    terms: terms.map(({ weight, perm }) => ({ weight, outputs: fromOne(perm) })),
    totalWeight,
    speedupNeeded: 1.2,
  });
});

vector('emulation-3', ({ n, arrivals }, { departures }) => {
  for (const design of ['output-buffered', 'crosspoint-buffered', 'parallel-buffers', 'cioq'])
    expect(shaped(design, { ports: n }, arrivals)).toEqual(departures);
  expect(shaped('cioq', { ports: n, speedup: 1 }, arrivals)).not.toEqual(departures);
});

vector('parallel-buffers-3', ({ n, arrivals }, { bufferLowestFree }) => {
  expect(shaped('parallel-buffers', { ports: n }, arrivals, 'via')).toEqual(bufferLowestFree);
});

vector('cioq-needs-critical-first', ({ n, arrivals }, { departures }) => {
  expect(shaped('cioq', { ports: n }, arrivals)).toEqual(departures);
  expect(shaped('cioq', { ports: n, insertion: 'tail' }, arrivals)).not.toEqual(departures);
});

vector('knockout-loss', ({ rho, L }, { loss }) => {
  L.forEach((paths, at) => expect(knockoutLoss(paths, rho) / loss[at]).toBeCloseTo(1, 3));
  expect(sizeCrossbar({ lossTarget: 1e-9 }).knockout.paths).toBe(11);
});

vector('knockout-loss-finite', ({ n, rho, L }, { loss }) => {
  expect(knockoutLoss(L, rho, n) / loss).toBeCloseTo(1, 3);
  const run = runCrossbar('knockout', { ports: n, paths: L }, { load: rho, slots: 40_000, check: false });
  expect(Math.abs(run.lossShare / loss - 1)).toBeLessThan(0.15);
});

const buffersOf = (paths, counts) =>
  runCrossbar('knockout', { ports: paths, paths }, { arrivals: crowding(counts, paths) }).journeys.map(
    ({ via }) => via,
  );

vector('knockout-shifter', ({ L, arrivalsPerSlot }, { buffers, writePointerAfter }) => {
  expect(buffersOf(L, [...arrivalsPerSlot, 1])).toEqual([...buffers.flat(), writePointerAfter[1]]);
});

vector('knockout-shifter-problem-31', ({ L, arrivalsPerSlot }, { shifterInSlot3 }) => {
  expect(buffersOf(L, [...arrivalsPerSlot.slice(0, 2), L]).slice(-L)).toEqual(shifterInSlot3);
});

test('every vector has a test', () => {
  expect(untested()).toEqual([]);
});
