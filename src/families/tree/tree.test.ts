import { expect, test } from 'vitest';
import { Matching } from '../../kernels/matching.js';
import { Random } from '../../kernels/random.js';
import { upTo } from '../testing/numbering.js';
import { FrameChecker, maximalViolations, transferViolations } from './checker-frames.js';
import { checkMeshBuses, checkTreeRound, widthOf } from './checker.js';
import {
  joinSwitch,
  matchOnMesh,
  runMeshPrimitives,
  scheduleTree,
  sizeFairFrame,
  sizeMeshRows,
} from './library.js';
import { MeshHalving } from './logic/mesh-halving.js';
import { EAST, RMesh, WEST } from './logic/rmesh.js';
import { pairsOfFlags } from './logic/switch-words.js';
import { configureWidthOne } from './policies/cst-width1.js';
import { mostBuses } from './policies/fat-tree-switch.js';
import { runFairFrame } from './runs.js';

test.each([
  { pps: 1 },
  { pps: 3, speedup: 2, matcher: 'maximal', meanBurst: 3 },
  { pps: 2, topUp: true, matcher: 'rmesh-matching', queueCells: 2 },
  { pps: 4, profile: 'published' },
])('fair-frame passes its checker with %o', (options) => {
  const run = runFairFrame({ ports: 7, slots: 1500, ...options });
  expect(run.violation).toBeNull();
  expect(run.departures + run.drops + run.backlog).toBe(run.arrivals);
  expect(run.drops > 0).toBe('queueCells' in options);
  expect(run.throughput).toBeGreaterThan(0.6);
});

test('the frame checkers find planted faults', () => {
  const judge = (act) => {
    const checker = new FrameChecker({ ports: 2, pps: 1, frameRounds: 2, speedup: 1, topUp: false });
    checker.arrive(0, 0, 1);
    checker.arrive(1, 0, 1);
    act(checker);
    return checker.violation;
  };
  const send =
    (slot, outputs, ...arrivals) =>
    (checker) => {
      checker.connect(slot, [outputs]);
      for (const arrived of arrivals) checker.depart(slot, 0, 1, arrived);
    };
  expect(judge(send(3, [1, 0], 0))).toBeUndefined();
  expect(judge(send(2, [1, 0], 0))).toContain('ahead of its snapshot');
  expect(judge(send(3, [1, 0], 1))).toContain('not the oldest');
  expect(judge(send(3, [1, 0], 0, 1))).toContain('no connection with room');
  expect(judge(send(3, [1, 1]))).toContain('both joined to output 1');
  expect(judge((checker) => checker.finish(2, 1))).toContain('2 packets have not left');
  expect(transferViolations([{ outputs: [0], packets: [3] }], 2, [1], new Float64Array(1))).toHaveLength(2);
  expect(maximalViolations((input) => input === 0, [-1, 0])).toHaveLength(2);
});

test('a round is rounded up, and a slow scheduler needs a frame that grows with the ports', () => {
  expect(sizeFairFrame({ ports: 100, slotNanoseconds: 50, roundNanoseconds: 51 })).toMatchObject({
    pps: 2,
    regime: 'linear',
    leastFrameRounds: 80,
  });
  expect(
    sizeFairFrame({ ports: 100, slotNanoseconds: 50, roundNanoseconds: 100, meanBurst: 3 }),
  ).toMatchObject({ regime: 'logarithmic', longestLogarithmicRoundNanoseconds: 150 });
});

test('the mesh sums bits, and refuses two writers on a bus', () => {
  const random = new Random(1);
  const bits = upTo(30).map(() => random.below(2));
  expect(runMeshPrimitives({ bits }).prefixSums).toEqual(
    bits.map((_, at) => bits.slice(0, at + 1).filter(Boolean).length),
  );
  const mesh = new RMesh(1, 2);
  mesh.write(0, 0, EAST, 1);
  mesh.write(0, 1, WEST, 2);
  expect(() => mesh.step()).toThrow('two writers');
});

test("the mesh's buses are the components that union-find gives, on trees too", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 40; trial++) {
    const [mesh, parent] = [new RMesh(5, 5, trial % 2 === 1), upTo(100)];
    const find = (port) => (parent[port] === port ? port : find(parent[port]));
    const unite = (a, b) => (parent[find(a)] = find(b));
    for (const pe of upTo(25)) {
      if (pe % 5 < 4) unite(4 * pe + 1, 4 * pe + 7);
      if (pe < 20) unite(4 * pe + 2, 4 * pe + 20);
      for (const [side, other] of upTo(3).map(() => [random.below(4), random.below(4)])) {
        mesh.join(Math.floor(pe / 5), pe % 5, side, other);
        unite(4 * pe + side, 4 * pe + other);
      }
    }
    mesh.write(2, 2, 0, 7);
    mesh.step();
    expect(upTo(100).map((port) => mesh.read(Math.floor(port / 20), (port >> 2) % 5, port & 3))).toEqual(
      upTo(100).map((port) => (find(port) === find(48) ? 7 : -1)),
    );
  }
});

test('the mesh halves every degree, agrees with the direct matcher, and matches at least half the most', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 30; trial++) {
    const [ports, density] = [1 + random.below(13), random.unit()];
    const requests = upTo(ports).map(() =>
      upTo(ports)
        .map(() => Number(random.unit() < density))
        .join(''),
    );
    const active = Uint8Array.from(requests.join(''));
    const degrees = () =>
      upTo(2 * ports).map(
        (line) =>
          active.filter(
            (flag, pe) => flag && (line === Math.floor(pe / ports) || line === ports + (pe % ports)),
          ).length,
      );
    const before = degrees();
    new MeshHalving(ports).halve(active);
    expect(degrees().every((degree, line) => Math.abs(2 * degree - before[line]) <= 1)).toBe(true);
    const origin = [random.below(ports), random.below(ports)];
    const direct = matchOnMesh({ requests, origin, engine: 'direct' });
    expect(matchOnMesh({ requests, origin })).toMatchObject(direct);
    const graph = new Matching(ports);
    requests.forEach((row, input) =>
      [...row].forEach((bit, output) => bit === '1' && graph.allow(input, output)),
    );
    expect(2 * direct.outputs.filter((output) => output >= 0).length).toBeGreaterThanOrEqual(
      upTo(ports).filter((row) => graph.augment(row)).length,
    );
  }
});

test('every well-nested set on 8 leaves takes as many rounds as its width, and 163 take one pass', () => {
  let narrow = 0;
  for (const flags of upTo(3 ** 8).map((code) =>
    upTo(8)
      .map((leaf) => 'nsd'[Math.floor(code / 3 ** leaf) % 3])
      .join(''),
  )) {
    try {
      pairsOfFlags(flags);
    } catch {
      continue;
    }
    const { width, rounds } = scheduleTree({ flags, algorithm: 'cst-well-nested' });
    expect([rounds.length, typeof configureWidthOne(flags) !== 'number']).toEqual([width, width <= 1]);
    expect(scheduleTree({ flags }).rounds).toHaveLength(width);
    narrow += width === 1;
  }
  expect(narrow).toBe(163);
});

test('any pairs take from w to 2w - 1 rounds in each direction, and each is served once', () => {
  const random = new Random(4);
  for (let trial = 0; trial < 100; trial++) {
    const order = random.permutation(new Int32Array(32));
    const pairs = upTo(1 + random.below(16)).map((at) =>
      [order[2 * at], order[2 * at + 1]].sort((a, b) => (trial % 2 ? a - b : b - a)),
    );
    const { width, rounds } = scheduleTree({ leaves: 32, pairs });
    expect(rounds.length >= width && rounds.length < 2 * width).toBe(true);
    expect(rounds.flatMap((round) => round.pairs).sort()).toEqual(pairs.toSorted());
  }
  const crossing = {
    leaves: 8,
    pairs: [
      [0, 2],
      [1, 3],
    ],
  };
  expect(() => scheduleTree({ ...crossing, algorithm: 'cst-width1' })).toThrow('pairs that cross');
});

test('multicasts are configured exactly when their width is 1', () => {
  const random = new Random(5);
  const seen = new Set();
  for (let trial = 0; trial < 300; trial++) {
    const leaves = [...random.permutation(new Int32Array(16))].sort((a, b) =>
      trial % 2 ? (a >> 2) - (b >> 2) : 0,
    );
    const multicasts = upTo(1 + random.below(3)).map(() => ({
      source: leaves.pop(),
      destinations: leaves.splice(-1 - random.below(4)),
    }));
    const isNarrow = widthOf(16, multicasts) === 1;
    seen.add(`${isNarrow} ${multicasts.length > 1}`);
    if (isNarrow) expect(scheduleTree({ leaves: 16, multicasts }).rounds).toHaveLength(1);
    else expect(() => scheduleTree({ leaves: 16, multicasts })).toThrow('the width exceeds 1');
  }
  expect(seen.size).toBe(3);
});

test("a fat-tree switch's optimum is the least cut, and the greedy method never passes it", () => {
  const random = new Random(6);
  for (let trial = 0; trial < 200; trial++) {
    const [columns, rows] = [8, 1 + random.below(3)];
    const [sources, ready] = upTo(2).map(() => upTo(columns).filter(() => random.below(2)));
    const cutOf = (side) =>
      sources.filter((column) => !((side >> column) & 1)).length +
      ready.filter((column) => (side >> column) & 1).length +
      rows * upTo(columns - 1).filter((column) => ((side >> column) ^ (side >> (column + 1))) & 1).length;
    expect(mostBuses(columns, rows, sources, ready)).toBe(Math.min(...upTo(256).map(cutOf)));
    const { pairs, optimum } = joinSwitch({ columns, rows, sources, ready });
    expect(pairs.length).toBeLessThanOrEqual(optimum);
  }
  expect(sizeMeshRows({ columns: 16, share: 1 }).rows).toBeGreaterThan(
    sizeMeshRows({ columns: 16, share: 0.9 }).rows,
  );
});

test('the tree checkers find planted faults', () => {
  const calls = [{ source: 0, destinations: [3] }];
  const good = { 1: ['L>R'], 2: ['L>P'], 3: ['P>R'] };
  expect(checkTreeRound(4, good, calls)).toEqual([]);
  expect(checkTreeRound(4, { ...good, 3: ['P>L'] }, calls)).toEqual(['leaf 0 reaches [2], not [3]']);
  expect(checkTreeRound(4, { ...good, 2: ['L>P', 'R>L'] }, calls)).toEqual([
    'R>L at switch 2 carries nothing',
  ]);
  expect(checkTreeRound(4, { ...good, 3: ['P>R', 'L>R'] }, calls)).toEqual([
    'side R of switch 3 has two drivers',
  ]);
  expect(checkMeshBuses([['ES', 'NW']], [[0, 1]], [0], [1])).toEqual([]);
  expect(checkMeshBuses([['ES', '']], [[0, 1]], [0], [1])[0]).toContain('ends at row 0, column 1');
  expect(checkMeshBuses([['NS', '']], [[0, 1]], [0], [1])[0]).toContain('reaches output 0');
  expect(checkMeshBuses([['ES', 'NSW']], [[0, 1]], [0], [1])[0]).toContain('forks');
});
