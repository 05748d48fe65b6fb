import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../kernels/random.js';
import { solve } from '../library.js';
import { checkPolicers } from './checker-policers.js';
import { FlowChecker } from './checker.js';
import { runQuasiNetwork, runQuasiSwitch, sizeOverbooking, sizeQuasiBenes } from './exports.js';
import { benesCapacities } from './policies/qc-benes.js';
import { overflowBound } from './policies/qc-lossy.js';
import { ELEMENT_KINDS } from './policies/qc-switch.js';

const { cases } = JSON.parse(readFileSync('vectors/quasi-circuit.json', 'utf8'));
const vector = (id) => cases.find((each) => each.id === id);
const SPLITTING = { R1: 'per-pair', R2: 'per-switch' };

describe('vectors', () => {
  test('the 256-port Benes switch', () => {
    const { input, expect: wanted } = vector('qc-example-4.2.2');
    const question = {
      ports: input.N,
      lineRateGbps: input.linkBitsPerSecond / 1e9,
      frameMicroseconds: input.frameMicroseconds,
      cellBytes: input.slotBytes,
    };
    const design = sizeQuasiBenes(question);
    const { capacities, stages, elements } = wanted;
    expect(design).toMatchObject({
      capacities,
      stages,
      elements,
      delayMicroseconds: 1000 * wanted.frameDelayMs,
      loadBalancedDelayMicroseconds: 1000 * wanted.loadBalancedFrameDelayMs,
    });
    expect(Math.abs(design.speedup - wanted.speedup)).toBeLessThan(wanted.speedupTolerance);
    // The book takes the link as 10 Gb/s here.
    expect(Math.abs((design.memoryGbps * 10) / question.lineRateGbps - wanted.memoryGbps)).toBeLessThan(
      wanted.memoryTolerance,
    );
  });

  test('Benes capacities, and the key of the shared toggles', () => {
    const perPair = vector('qc-benes-r1');
    expect(benesCapacities(perPair.input.N, perPair.input.c1, 'per-pair')).toEqual(perPair.expect.capacities);
    const { input, expect: wanted } = vector('qc-benes-r2-key');
    const rates = Array.from({ length: input.N }, () => new Array(input.N).fill(0));
    for (const [from, to] of input.packets) rates[from][to]++;
    const run = runQuasiSwitch({ kind: 'benes', ports: input.N, capacity: input.c1, rates, frames: 1 });
    expect(run.capacities).toEqual(wanted.capacities);
    // The vector's outer load is that of the inputs. Each output here gets one packet.
    expect(run.peakCells).toEqual([1, wanted.maxLoadPerLevel[1]]);
  });

  test.each(['R1', 'R2'])('Clos capacities and loads under %s', (rule) => {
    const run = ({ p, q, c1, frameCounts }) =>
      solve('qc-clos', {
        edgePorts: p,
        edgeSwitches: q,
        capacity: c1,
        rates: frameCounts,
        splitting: SPLITTING[rule],
        frames: 1,
      });
    const [square, loaded] = [vector('qc-clos-sqrt'), vector('qc-clos-loads')];
    expect(run(square.input).capacities[1]).toBe(square.expect[`c2${rule}`]);
    expect(run(loaded.input)).toMatchObject({
      capacities: [6, loaded.expect[`c2${rule}`]],
      peakCells: [6, loaded.expect[`maxInnerLoad${rule}`]],
    });
  });

  test('admission over a network', () => {
    const { input, expect: wanted } = vector('qc-network');
    const run = runQuasiNetwork({ capacities: input.capacity, flows: input.flows });
    expect(run.flows.map(({ admitted }) => admitted)).toEqual(wanted.admitted);
    expect(run).toMatchObject({ bookedCells: wanted.load, lostCells: 0, violations: [] });
    expect(run.flows[3].refusal).toBe('link 1 would be booked for 9 of its 8 cells a frame; 0 are free');
  });

  test('the kinds of element', () => {
    const { input, expect: wanted } = vector('qc-elements');
    const run = (kind) => solve('qc-switch', { kind, ports: input.N, capacity: input.c, frames: 2 });
    expect(run('shared-memory')).toMatchObject({
      delayFrames: [1, 1],
      memorySpeed: wanted.sharedMemory.memorySpeed,
    });
    expect(run('crosspoint')).toMatchObject({
      delayFrames: [1, 1],
      memories: wanted.crosspoint.buffers,
      memorySpeed: wanted.crosspoint.memorySpeed,
    });
    const rates = Array.from({ length: input.N }, () => new Array(input.N).fill(1));
    expect(
      solve('qc-switch', { kind: 'load-balanced', ports: input.N, capacity: input.c, rates }).delayFrames,
    ).toEqual([1, wanted.loadBalanced.maxFrameDelay]);
  });

  test('the multiplexing gain', () => {
    const { input, expect: wanted } = vector('qc-example-4.3.3');
    const answer = sizeOverbooking({
      capacity: input.capacityBits,
      peak: input.peakBits,
      mean: input.meanBits,
      risk: input.epsilon,
    });
    expect(answer).toMatchObject({ losslessFlows: wanted.losslessFlows, flows: wanted.maxFlows });
    expect(Math.abs(answer.gain - wanted.gain)).toBeLessThan(wanted.gainTolerance);
    expect(Math.abs(answer.bound / wanted.boundAt65 - 1)).toBeLessThan(wanted.relativeTolerance);
  });

  test.each(cases.filter(({ id }) => id.startsWith('qc-example-4.3.5')))(
    '$id',
    ({ input, expect: wanted }) => {
      input.epsilon.forEach((risk, index) => {
        const { highestUtilisation } = sizeOverbooking({
          capacity: input.capacityBits,
          peak: input.peakBits,
          risk,
        });
        expect(Math.abs(highestUtilisation - wanted.maxUtilisation[index])).toBeLessThan(wanted.tolerance);
      });
    },
  );
});

test('no switch loses a cell, splits a frame or overfills a link when it is booked in full', () => {
  for (let seed = 0; seed < 25; seed++) {
    const random = new Random(seed);
    const [capacity, size] = [1 + random.below(12), () => 1 + random.below(5)];
    const staged = { splitting: seed % 2 ? 'per-pair' : 'per-switch', resequence: seed % 3 > 0 };
    for (const shape of [
      ...ELEMENT_KINDS.map((kind) => ({ kind, ports: size() })),
      { kind: 'clos', edgePorts: size(), edgeSwitches: size(), ...staged },
      { kind: 'benes', ports: 2 ** size(), ...staged },
    ]) {
      const run = runQuasiSwitch({ ...shape, capacity, seed, frames: 6 });
      expect(run, JSON.stringify({ ...shape, seed })).toMatchObject({ lostCells: 0, violations: [] });
      expect(run.peakCells[0]).toBe(capacity);
      expect(run.delayFrames[1]).toBeLessThanOrEqual(run.delayBoundFrames);
    }
  }
});

test.each([
  { kind: 'clos', edgePorts: 4, edgeSwitches: 4 },
  { kind: 'benes', ports: 16 },
])('inner links no faster than the outer ones lose cells, and the checker says so: $kind', (shape) => {
  expect(runQuasiSwitch({ ...shape, capacity: 16, innerCapacity: 16 }).violations[0]).toMatch(
    /packets never left/,
  );
});

test.each(ELEMENT_KINDS)(
  'a network of %s switches keeps its promises, whatever the sources try to send',
  (kind) => {
    for (let seed = 0; seed < 15; seed++) {
      const random = new Random(seed);
      const capacities = Array.from({ length: 6 }, () => 5 + random.below(15));
      const flows = Array.from({ length: 15 }, () => {
        const rate = 1 + random.below(5);
        return {
          rate,
          mean: 0.7 * rate,
          sends: rate + random.below(3),
          links: [...random.permutation(new Int32Array(6))].slice(random.below(6)),
        };
      });
      const run = runQuasiNetwork({ capacities, flows, kind, seed, frames: 15 });
      expect(run, `seed ${seed}`).toMatchObject({ lostCells: 0, violations: [] });
      expect(run.deliveredCells).toBeGreaterThan(30);
      expect(run.flows.some(({ admitted }) => !admitted)).toBe(true);
    }
  },
);

test('the exact tail of on-off flows lies under the bound, and not far under', () => {
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const classes = Array.from({ length: 1 + random.below(3) }, () => {
      const peak = 1 + random.below(4);
      return { peak, mean: peak * (0.02 + 0.5 * random.unit()), count: 1 + random.below(25) };
    });
    let chances = [1];
    for (const { peak, mean, count } of classes) {
      for (let flow = 0; flow < count; flow++) {
        const before = chances;
        chances = Array.from(
          { length: before.length + peak },
          (_, cells) =>
            (before[cells] ?? 0) * (1 - mean / peak) + ((before[cells - peak] ?? 0) * mean) / peak,
        );
      }
    }
    const capacity = 1 + random.below(chances.length + 3);
    const tail = chances.slice(capacity + 1).reduce((total, chance) => total + chance, 0);
    const bound = overflowBound(classes, capacity);
    expect(bound).toBeGreaterThanOrEqual(tail * (1 - 1e-9));
    expect(bound).toBeLessThanOrEqual(Math.min(1, 1e5 * tail));
  }
});

test('an overbooked link drops only the excess, and the rest keep their delay', () => {
  const flows = [0, 1].map((link) => ({ rate: 2, mean: 0.6, count: 12, links: [link, 2] }));
  const run = runQuasiNetwork({ capacities: [24, 24, 22], flows, risk: 0.5, frames: 1000 });
  expect(run).toMatchObject({ bookedCells: [24, 24, 48], violations: [] });
  expect(run.lostCells).toBeGreaterThan(0);
  expect(runQuasiNetwork({ capacities: [24, 24, 22], flows, risk: 0.001 }).flows[1].refusal).toMatch(
    /link 2 could overflow/,
  );
});

describe('the checker catches', () => {
  const packets = [0, 1].map((serial) => ({ serial, flow: 0, arrivalFrame: 0, input: 0, output: 1 }));
  const [first, second] = packets;
  test.each([
    ['a lost packet', [[1, 1, first]], 'never left'],
    [
      'a repeated one',
      [
        [1, 1, first],
        [1, 1, first],
      ],
      'is not inside',
    ],
    ['a wrong output', [[1, 0, first]], 'leaves by 0'],
    [
      'a split frame',
      [
        [1, 1, first],
        [2, 1, second],
      ],
      'and others 1',
    ],
    ['a late frame', [[3, 1, first]], 'over 2'],
    [
      'a wrong order',
      [
        [1, 1, second],
        [1, 1, first],
      ],
      'out of order',
    ],
  ])('%s', (_, deliveries, message) => {
    const checker = new FlowChecker([{ cells: 2, mostFrames: 2 }], true);
    for (const packet of packets) checker.sent(packet);
    for (const delivery of deliveries) checker.delivered(...delivery);
    checker.finish(9, false);
    expect(checker.violations[0]).toContain(message);
  });

  test('a full link, and a flow that is no longer smooth', () => {
    const checker = new FlowChecker([{ cells: 1, mostFrames: 2 }], true);
    checker.carried('link 0', 1, 0, packets);
    expect(checker.violations).toEqual([
      expect.stringContaining('room for 1'),
      expect.stringContaining('over its rate'),
    ]);
  });

  test.each(['per-pair', 'per-switch'])(
    'policers that overbook a port, and links a cell too small: %s',
    (splitting) => {
      const geometry = { ports: 8, lineCells: 10 };
      const sound = {
        splitting,
        capacities: benesCapacities(8, 10, splitting).slice(1),
        rates: new Uint32Array(64).fill(1),
      };
      expect(checkPolicers(sound, geometry, false)).toEqual([]);
      expect(
        checkPolicers({ ...sound, capacities: sound.capacities.map((cells) => cells - 1) }, geometry, true),
      ).toHaveLength(2);
      expect(checkPolicers({ ...sound, rates: sound.rates.with(1, 4) }, geometry, false)).toHaveLength(2);
    },
  );
});

test.each([
  ['qc-benes', { ports: 12, capacity: 4 }, 'such as 16'],
  [
    'qc-switch',
    {
      ports: 2,
      capacity: 4,
      rates: [
        [3, 2],
        [0, 0],
      ],
    },
    'input 0 is booked for 5',
  ],
  ['qc-switch', { ports: 64, capacity: 1e9 }, 'at most 2^22'],
  ['qc-network', { capacities: [1], flows: [{ rate: 1, links: [1] }] }, 'below 1'],
  ['qc-lossy', { capacity: 9, peak: 1, mean: 2, risk: 0.1 }, 'at most the peak'],
])('%s refuses %j', (id, problem, message) => expect(() => solve(id, problem)).toThrow(message));
