import { describe, expect, test } from 'vitest';
import { mean, quantile } from '../../kernels/arrays.js';
import { toRows } from '../../kernels/matrix.js';
import { Random } from '../../kernels/random.js';
import { permutations, sparse, total, transpose } from '../../kernels/testing/matrices.js';
import { permSum, sparseSkewed } from '../../traffic/workloads.js';
import { solve } from '../library.js';
import { vectorsOf } from '../testing/vectors.js';
import { checkDisjoint } from './checker-guarantees.js';
import { findPolicy } from './planners/algorithms.js';
import { splitDemand, stableLinks } from './planners/one-step.js';
import { createPlanner, toSetup } from './planners/planner.js';
import { arrangeResidues } from './planners/policies/srf.js';
import { checkSchedule } from './planners/verify.js';
import { emulateBatches } from './sizing/batch-emulation.js';
import { design, published, scheduleSpeedup, sizeFrame } from './sizing/frame.js';
import { checkSplit } from './testing/oracles.js';
import { makespanOf } from './timeline.js';

const { vector, untested } = vectorsOf('circuit');

function plan(algorithm, rows, options = {}) {
  const all = { ports: rows.length, reconfigSlots: 0, algorithm, ...options };
  const schedule = createPlanner(all).plan(rows);
  expect(checkSchedule(rows, schedule, all)).toEqual([]);
  return schedule;
}

/** With the configurations of length 0 that a planner drops. */
function configurations(algorithm, rows, options = {}) {
  plan(algorithm, rows, options);
  return findPolicy(algorithm).create(toSetup({ ports: rows.length, reconfigSlots: 0, ...options }))(
    sparse(rows),
  ).configurations;
}

const weights = (...args) => configurations(...args).map(({ slots }) => slots);
const asVector = (list) => list.map(({ slots, outputs }) => ({ perm: outputs, weight: slots }));
const designOf = (algorithm, question) =>
  sizeFrame(question).designs.find((each) => each.algorithm === algorithm);
const byStart = (circuits) => circuits.toSorted((a, b) => a.start - b.start || a.input - b.input);
const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

function timesConnected(list, ports) {
  const counts = Array.from({ length: ports }, () => new Array(ports).fill(0));
  for (const { outputs } of list) outputs.forEach((output, input) => output >= 0 && counts[input][output]++);
  return counts;
}

function bestLatinSquare(rows, chosen = []) {
  if (chosen.length === rows.length)
    return total(chosen.map((outputs) => Math.max(...outputs.map((output, input) => rows[input][output]))));
  const fitting = permutations(rows.length).filter(
    (outputs) =>
      outputs[0] === chosen.length &&
      chosen.every((other) => other.every((output, input) => output !== outputs[input])),
  );
  return Math.min(...fitting.map((outputs) => bestLatinSquare(rows, [...chosen, outputs])));
}

describe('sizing', () => {
  const tableRow = (id, N, delta) => {
    const { configurations: K, leastSpeedup } = published(id, { ports: N, reconfigSlots: delta }, 1);
    return { K, Smin: leastSpeedup, Tmin: K * delta };
  };

  vector('table-1', ({ N, delta }, wanted) => {
    for (const id of Object.keys(wanted)) expect(tableRow(id, N, delta)).toEqual(wanted[id]);
  });

  vector('minimum-delays', ({ N, delta, slotNs }, { ms, exactOverDouble }) => {
    const leastLagMs = (id) =>
      (designOf(id, { ports: N, reconfigSlots: delta, speedup: 999_999, planningBatches: 0 }).lagSlots *
        slotNs) /
      1e6;
    for (const id of Object.keys(ms)) expect(leastLagMs(id)).toBeCloseTo(ms[id], 2);
    expect(leastLagMs('exact') / leastLagMs('double')).toBeCloseTo(exactOverDouble, 2);
  });

  vector('crossovers', ({ N, delta }, wanted) => {
    const speedup = (id, batch) => published(id, { ports: N, reconfigSlots: delta }, batch).speedup;
    expect(speedup('double', wanted.doubleBeatsMinAboveT)).toBeCloseTo(wanted.minBeatsDoubleAboveS, 3);
    expect(speedup('min', wanted.doubleBeatsMinAboveT)).toBeCloseTo(wanted.minBeatsDoubleAboveS, 3);
    expect(speedup('exact', wanted.exactBeatsDoubleAboveT)).toBeCloseTo(
      speedup('double', wanted.exactBeatsDoubleAboveT),
      9,
    );
  });

  vector('speedup-and-inverse', ({ K, delta, T }, { S, TForThatS }) => {
    const fabric = { ports: K / 2, reconfigSlots: delta };
    expect(designOf('double', { ...fabric, batchSlots: T }).speedup).toBe(S);
    expect(designOf('double', { ...fabric, speedup: S }).batchSlots).toBe(TForThatS);
    expect(designOf('double', { ...fabric, batchSlots: K * delta })).toBeUndefined();
    expect(designOf('double', { ...fabric, speedup: 2 })).toBeUndefined();
  });

  vector('pipeline-delay-buffers', ({ N, T, H, slotBits }, wanted) => {
    const sized = designOf('double', { ports: N, reconfigSlots: 200, batchSlots: T, planningBatches: H / T });
    expect(sized.lagSlots).toBe(wanted.delaySlots);
    expect([sized.inputCells * slotBits, sized.outputCells * slotBits]).toEqual([
      wanted.inputBitsPerPort,
      wanted.outputBitsPerPort,
    ]);
    expect(N * (sized.inputCells + sized.outputCells) * slotBits).toBe(wanted.totalBits);
  });

  vector('three-way-example', ({ N, T, delta }, wanted) => {
    for (const [id, { K, W, S }] of Object.entries(wanted)) {
      expect(designOf(id, { ports: N, reconfigSlots: delta, batchSlots: T })).toMatchObject({
        configurations: K,
        dataSlots: W,
        speedup: S,
      });
    }
  });

  vector('srf-n64', ({ N, K }, wanted) => {
    expect(K.map((count) => scheduleSpeedup('srf', N, count))).toEqual(wanted.SscheduleSrf);
    K.forEach((count, index) =>
      expect(scheduleSpeedup('adaptive', N, count)).toBeCloseTo(wanted.SscheduleAdaptive[index], 4),
    );
  });

  vector('integer-k-search', ({ N, T, delta }, wanted) => {
    const fabric = { ports: N, reconfigSlots: delta };
    const like = ({ K, W, S }) => ({ configurations: K, dataSlots: W, speedup: expect.closeTo(S, 4) });
    for (const [id, { closedFormK, bestK }] of Object.entries(wanted)) {
      const { configurations: count, speedup } = published(id, fabric, T);
      expect(speedup).toBeCloseTo(closedFormK.closedFormS, 4);
      expect(design(id, fabric, { batchSlots: T, count }, 1)).toMatchObject(like(closedFormK));
      expect(designOf(id, { ...fabric, batchSlots: T })).toMatchObject(like(bestK));
    }
  });

  vector('min-true-bound', ({ N }, { Sschedule, publishedLoose }) => {
    expect(N.map((ports) => scheduleSpeedup('min', ports))).toEqual(Sschedule);
    N.forEach((ports, index) => expect(tableRow('min', ports, 1).Smin).toBeCloseTo(publishedLoose[index], 4));
  });

  vector('qlef-bound', ({ N }, { Sschedule }) => {
    N.forEach((ports, index) => expect(scheduleSpeedup('qlef', ports)).toBeCloseTo(Sschedule[index], 4));
  });
});

describe('planners', () => {
  vector('pipeline-output-contention', ({ N, T, H, arrivals }, { departureSlots }) => {
    const options = {
      ports: N,
      batchSlots: T,
      planningSlots: H,
      reconfigSlots: 0,
      speedup: 1,
      algorithm: 'exact',
    };
    expect(emulateBatches(options, arrivals).departureSlots).toEqual(departureSlots);
  });

  vector('exact-needs-padding', ({ C, T }, { W, maxK }) => {
    expect(total(weights('exact', C, { batchSlots: T }))).toBe(W);
    expect(weights('exact', C).length).toBeLessThanOrEqual(maxK);
  });

  vector('exact-bound-is-tight', ({ C }, { K, W }) => {
    expect([weights('exact', C).length, total(weights('exact', C))]).toEqual([K, W]);
  });

  vector('min-n32', ({ C: { N, T, seed } }, wanted) => {
    expect(weights('min', toRows(N, permSum({ ports: N, slots: T, seed })))).toEqual(wanted.weights);
  });

  for (const id of ['double-n4', 'double-t-not-multiple']) {
    vector(id, ({ C, T }, { coarse, K, eachWeight }) => {
      const list = configurations('double', C, { batchSlots: T });
      expect(list.map(({ slots }) => slots)).toEqual(new Array(K).fill(eachWeight));
      expect(timesConnected(list.slice(0, -C.length), C.length)).toEqual(coarse);
    });
  }

  vector('srf-butterfly', ({ F }, wanted) => {
    expect(arrangeResidues(F.length, Uint8Array.from(F.flat()))).toEqual(wanted);
  });

  vector('srf-needs-alternation', ({ C, T, K }, { maxK, maxW, heavyWeight, lightWeight }) => {
    for (const rows of [C, transpose(C)]) {
      const slots = weights('srf', rows, { batchSlots: T, configurations: K });
      expect(slots.length).toBeLessThanOrEqual(maxK);
      expect(total(slots)).toBeLessThanOrEqual(maxW);
      expect(new Set(slots)).toEqual(new Set([heavyWeight, lightWeight]));
    }
  });

  vector('lef-3x3', ({ C }, wanted) => {
    expect([weights('lef', C), weights('qlef', C)]).toEqual([wanted.weights, wanted.qlefWeights]);
    expect(bestLatinSquare(C)).toBe(wanted.optimumWithNConfigs);
  });

  vector('lef-overlap', ({ C }, wanted) => {
    expect([weights('lef', C), weights('qlef', C)]).toEqual([wanted.weights, wanted.qlefWeights]);
  });

  vector('n-configs-4x4', ({ C }, wanted) => {
    expect(asVector(configurations('gopal', C))).toEqual(wanted.gopal);
    expect(weights('qlef', C)).toEqual(wanted.qlefWeights);
    expect(bestLatinSquare(C)).toBe(wanted.optimumWithNConfigs);
  });

  vector('qlef-zeros', ({ C }, wanted) => {
    expect(weights('qlef', C)).toEqual(wanted.weights);
    expect(checkDisjoint(configurations('qlef', C))).toEqual([]);
  });

  vector('list-3x3', ({ C, delta }, { circuits, makespan }) => {
    const schedule = plan('list', C, { reconfigSlots: delta, switching: 'per-port' });
    const found = schedule.planes[0].circuits.map(({ slots, start, ...pair }) => ({
      ...pair,
      start: start - delta,
      end: start + slots,
    }));
    expect([byStart(found), schedule.makespan]).toEqual([byStart(circuits), makespan]);
  });

  vector('bff-3x3', ({ D, delta }, { circuits, makespan }) => {
    const schedule = plan('bff', D, { reconfigSlots: delta, switching: 'per-input' });
    const found = schedule.planes[0].circuits.map(({ slots, ...circuit }) => ({
      ...circuit,
      end: circuit.start + slots,
    }));
    expect([byStart(found), schedule.makespan]).toEqual([byStart(circuits), makespan]);
  });

  vector('eclipse-3x3', ({ D, delta, window }, { configs, served }) => {
    const schedule = plan('eclipse', D, { reconfigSlots: delta, frameSlots: window });
    expect([asVector(schedule.planes[0].configurations), schedule.served]).toEqual([configs, served]);
  });

  vector('eclipse-shorten-last', ({ D, delta, window }, { served }) => {
    expect(plan('eclipse', D, { reconfigSlots: delta, frameSlots: window }).served).toBe(served);
  });

  vector('hybrid-stop', ({ D, delta, packetRate, configs }, { stopAt, circuitOnlyMakespan }) => {
    const list = configs.map(({ perm, weight }) => ({ outputs: perm, slots: weight }));
    expect(
      solve('hybrid-stop', { demand: D, reconfigSlots: delta, packetRate, configurations: list }).stopSlot,
    ).toBe(stopAt);
    expect(makespanOf([{ configurations: list }], delta)).toBe(circuitOnlyMakespan);
  });

  vector('stable-match-3x3', ({ age, linksPerRack }, { links }) => {
    expect(stableLinks(age, linksPerRack)).toEqual(links);
  });

  vector('average-case', ({ C: { T }, N }, wanted) => {
    for (const ports of N) {
      const rows = toRows(ports, permSum({ ports, slots: T }));
      const expectWithin = (algorithm, { min = 1, max }) => {
        const speedup = plan(algorithm, rows, { switching: 'per-port' }).makespan / T;
        expect(speedup >= min && speedup <= max, `${algorithm} at ${ports} ports: ${speedup}`).toBe(true);
      };
      expectWithin('double*', wanted.doubleStarSschedule);
      expectWithin('list', wanted.listAtZeroDelta[`N${ports}`]);
      expectWithin('gopal', wanted.gopalSschedule);
    }
  });
});

describe('parallel switches', () => {
  const EPOCH = 1_000_000;
  const entriesOf = (rows) => rows.flat().filter(Boolean).length;
  const planAll = (algorithm, planes, deltaEpochs, trials) => {
    const planner = createPlanner({
      ports: 100,
      reconfigSlots: deltaEpochs * EPOCH,
      planes,
      switching: 'per-input',
      algorithm,
    });
    return seeds(trials).map((seed) => planner.plan(sparseSkewed({ seed })));
  };
  const meanEpochs = (schedules) => mean(schedules.map(({ makespan }) => makespan)) / EPOCH;

  vector('less-toy', ({ D, s }, { rowSums, colSums, maxTotalNonzeros, finalD1OneOf }) => {
    const firstParts = seeds(300).map((seed) => {
      const parts = splitDemand(D, { planes: s, seed });
      expect([parts[0].map(total), transpose(parts[0]).map(total)]).toEqual([rowSums, colSums]);
      expect(total(parts.map(entriesOf))).toBeLessThanOrEqual(maxTotalNonzeros);
      return parts[0];
    });
    // The order of the cycles is drawn from the seed, so the paper's own outcomes are among many.
    for (const outcome of finalD1OneOf) expect(firstParts).toContainEqual(outcome);
  });

  vector('less-bound', ({ N, s, nonzeros }, { maxTotalNonzeros, naivePerSwitch }) => {
    const random = new Random(3);
    const cells = new Float64Array(N * N);
    for (const cell of random.permutation(new Int32Array(N * N)).subarray(0, nonzeros))
      cells[cell] = s + random.below(1000);
    const rows = toRows(N, cells);
    expect(total(splitDemand(rows, { planes: s }).map(entriesOf))).toBeLessThanOrEqual(maxTotalNonzeros);
    expect(splitDemand(rows, { planes: s, algorithm: 'naive-split' }).map(entriesOf)).toEqual(
      new Array(s).fill(naivePerSwitch),
    );
  });

  vector('less-odd-tree', ({ s }, { twoWaySplits }) => {
    const cells = sparseSkewed({ ports: 20 });
    const parts = splitDemand(toRows(20, cells), { planes: s });
    expect(parts).toHaveLength(twoWaySplits + 1);
    expect(
      checkSplit(
        20,
        cells,
        parts.map((part) => Float64Array.from(part.flat())),
      ),
    ).toEqual([]);
  });

  vector('less-bff-small-delta', ({ s, deltaEpochs, trials }, wanted) => {
    const naive = meanEpochs(planAll('naive-split+bff', s, deltaEpochs, trials));
    expect(Math.abs(naive - wanted.naiveMakespan)).toBeLessThanOrEqual(wanted.naiveTolerance);
    const less = planAll('less+bff', s, deltaEpochs, trials);
    expect(meanEpochs(less)).toBeLessThanOrEqual(wanted.lessOverallAtMost);
    const perPlane = less.flatMap(({ planes }) => planes.map((plane) => makespanOf([plane], 0) / EPOCH));
    expect(mean(perPlane)).toBeLessThanOrEqual(wanted.lessMeanAtMost);
  });

  vector('less-bff-large-delta', ({ s, deltaEpochs, trials }, { naiveOverLessAtLeast }) => {
    deltaEpochs.forEach((delta, index) => {
      const [naive, less] = ['naive-split+bff', 'less+bff'].map((name) =>
        meanEpochs(planAll(name, s, delta, trials)),
      );
      expect(naive / less).toBeGreaterThanOrEqual(naiveOverLessAtLeast[index]);
    });
  });

  vector('less-nmad', ({ s, trials }, { meanNmadAtMost, p95NmadAtMost }) => {
    s.forEach((planes, index) => {
      const nmads = seeds(trials).map((seed) => {
        const counts = splitDemand(toRows(100, sparseSkewed({ seed })), { planes }).map(entriesOf);
        return mean(counts.map((count) => Math.abs(count - mean(counts)))) / mean(counts);
      });
      expect(mean(nmads)).toBeLessThanOrEqual(meanNmadAtMost[index]);
      expect(quantile(nmads, 0.95)).toBeLessThanOrEqual(p95NmadAtMost[index]);
    });
  });
});

describe('workloads', () => {
  vector('prng', ({ seed }, { firstUint32, permutationOf8FromFreshSeed }) => {
    const random = new Random(seed);
    expect(firstUint32.map(() => random.uint32())).toEqual(firstUint32);
    expect([...new Random(seed).permutation(new Int32Array(8))]).toEqual(permutationOf8FromFreshSeed);
  });

  vector('perm-sum', ({ N, T, seed }, { C }) => {
    expect(toRows(N, permSum({ ports: N, slots: T, seed }))).toEqual(C);
  });

  vector('sparse-skewed', ({ N, nL, nS, cL, sigma, unit, seed }, { D }) => {
    const options = {
      ports: N,
      largeFlows: nL,
      smallFlows: nS,
      largeShare: cL,
      noise: sigma,
      epochCells: unit,
      seed,
    };
    expect(toRows(N, sparseSkewed(options))).toEqual(D);
  });
});

test('every vector has a test', () => {
  expect(untested()).toEqual([]);
});
