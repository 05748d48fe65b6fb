import { expect, test } from 'vitest';
import { lineNumbers, sorterStages } from '../../kernels/comparators.js';
import { Random } from '../../kernels/random.js';
import { forEachPermutation, upTo } from '../testing/numbering.js';
import { checkRound, checkRounds, pushTokens, refuteNetwork } from './checker.js';
import { createRouter } from './fabrics.js';
import { createFabric } from './library.js';
import { designSelector, solveFabric } from './problems.js';
import { CLOS_METHODS } from './router.js';

const NON_BLOCKING = [
  ...['crossbar', 'clos-strict', 'benes', 'cantor', 'batcher-banyan'].map((kind) => ({ kind })),
  ...CLOS_METHODS.map((method) => ({ kind: 'clos-rearrangeable', method })),
];

function violationsOf(router, outputs) {
  const { rounds, refusals } = router.route(outputs);
  return [...refusals, ...checkRounds(router.wiring, rounds, outputs)];
}

// `npm run reproduce` takes every fabric through all the permutations.
test('a Benes network routes all 40,320 permutations of 8 ports', () => {
  const router = createRouter({ kind: 'benes', ports: 8 });
  let routed = 0;
  forEachPermutation(8, (outputs) => (routed += violationsOf(router, outputs).length === 0));
  expect(routed).toBe(40_320);
});

test.each([...NON_BLOCKING, { kind: 'cst' }, { kind: 'fat-tree' }, { kind: 'fat-tree', rows: 1 }])(
  '%o routes seeded matchings, full and partial',
  (options) => {
    const random = new Random(8);
    const isTree = options.kind === 'cst' || options.kind === 'fat-tree';
    for (const [ports, trials] of [
      [2, 8],
      [8, 100],
      [32, 10],
      [isTree ? 64 : 1024, 2],
    ]) {
      const router = createRouter({ ...options, ports });
      for (let trial = 0; trial < trials; trial++) {
        const outputs = random
          .permutation(new Int32Array(ports))
          .map((output) => (trial % 2 && random.below(3) === 0 ? -1 : output));
        expect(violationsOf(router, outputs)).toEqual([]);
      }
    }
  },
);

test.each([
  { kind: 'clos-strict', ports: 12, edgePorts: 3, lastPorts: 4 },
  { kind: 'cantor', ports: 16 },
  { kind: 'clos-rearrangeable', ports: 12, edgePorts: 3 },
])('under churn, %o moves only what it says, and a strict fabric nothing', (options) => {
  const [router, random] = [createRouter(options), new Random(4)];
  const pathsOf = () => {
    const { carried } = pushTokens(
      router.wiring,
      router.round().settings,
      (input) => router.outputs[input] >= 0,
    );
    return upTo(options.ports).map((input) =>
      upTo(carried.length)
        .filter((link) => carried[link] === input)
        .join(),
    );
  };
  let moves = 0;
  for (let step = 0; step < 400; step++) {
    const input = random.below(options.ports);
    router.release(input);
    if (step % 3 === 0) router.release(random.below(options.ports));
    const idle = upTo(options.ports).filter((output) => !router.outputs.includes(output));
    const before = pathsOf();
    expect(router.connect(input, idle[random.below(idle.length)])).toBeUndefined();
    const moved = pathsOf().flatMap((path, each) => (each !== input && path !== before[each] ? each : []));
    expect(moved).toEqual((router.moved ?? []).toSorted((a, b) => a - b));
    expect(checkRound(router.wiring, router.round().settings, router.outputs)).toEqual([]);
    moves += moved.length;
  }
  expect(moves > 0).toBe(options.kind === 'clos-rearrangeable');
});

test.each([
  [4, 2, 2],
  [9, 3, 3],
  [12, 3, 4],
  [16, 4, 4],
])('a strict Clos network of %i ports blocks with one middle switch fewer', (ports, edgePorts, lastPorts) => {
  const shape = { ports, edgePorts, lastPorts };
  const middles = edgePorts + lastPorts - 2;
  const { blockingRequests: requests } = solveFabric(['clos-strict'], { ...shape, middles });
  expect(() => solveFabric(['clos-strict'], { ...shape, middles, requests })).toThrow(
    `requests[${requests.length - 1}]: input 0 cannot reach output 0`,
  );
  expect(solveFabric(['clos-strict'], { ...shape, requests }).rounds[0].outputs[0]).toBe(0);
});

test('X2 routes circular unimodal permutations along any factors, and 2X their inverses', () => {
  const random = new Random(6);
  for (const factors of [
    [2, 3, 4],
    [4, 6],
    [3, 2, 2, 2],
  ]) {
    const [x2, mirror] = ['x2', '2x'].map((kind) => createRouter({ kind, ports: 24, factors }));
    for (let trial = 0; trial < 40; trial++) {
      const hill = upTo(24).reduce(
        (list, rank) => (random.below(2) ? [...list, 23 - rank] : [23 - rank, ...list]),
        [],
      );
      const turn = random.below(24);
      const outputs = Int32Array.from(upTo(24), (input) => hill[(input + turn) % 24]);
      expect(violationsOf(x2, outputs)).toEqual([]);
      expect(
        violationsOf(
          mirror,
          outputs.map((_, port) => outputs.indexOf(port)),
        ),
      ).toEqual([]);
    }
  }
});

test('the comparator networks pass every input of zeros and ones, and a broken one does not', () => {
  const sorter = { lines: 8, stages: sorterStages(lineNumbers(8)), outputs: lineNumbers(8).reverse() };
  expect(refuteNetwork(sorter, true)).toBeUndefined();
  expect(refuteNetwork({ ...sorter, stages: sorter.stages.slice(1) }, true)).toBeDefined();
  for (const [design, inputs] of [
    ['concentrator', 8],
    ['fast-knockout', 8],
    ['fast-knockout', 11],
    ['plain-knockout', 8],
  ]) {
    for (const outputs of [1, 2, 3, 4])
      expect(
        refuteNetwork(designSelector({ design, inputs, outputs }), design !== 'concentrator'),
      ).toBeUndefined();
  }
});

test('the checker finds any one wrong element, a missing connection and a fork', () => {
  const router = createRouter({ kind: 'benes', ports: 8 });
  const outputs = Int32Array.of(5, 4, 3, 2, 6, 7, 1, 0);
  const [{ settings }] = router.route(outputs).rounds;
  for (const { firstLink } of router.wiring.elements) {
    const wrong = settings.map((inlet, link) => (link >> 1 === firstLink >> 1 ? inlet ^ 1 : inlet));
    expect(checkRound(router.wiring, wrong, outputs)).toHaveLength(2);
  }
  expect(checkRounds(router.wiring, [], outputs)[0]).toBe('input 0 wants output 5 and is given []');
  expect(
    createFabric({ kind: 'crossbar', ports: 2 }).check({ outputs: [0, -1], stages: [[[0, 0]]] })[0],
  ).toContain('drives two outlets');
});

test.each([
  [
    { kind: 'benes', ports: 12 },
    'a Benes network cannot have 12 ports: it needs a power of two, and the nearest is 16',
  ],
  [{ kind: 'cst', ports: 9 }, 'the nearest is 8'],
  [{ kind: 'banyan', ports: 1 }, 'the nearest is 2'],
  [
    { kind: 'clos-strict', ports: 12, edgePorts: 7 },
    'edgePorts cannot be 7: it must divide the 12 ports, and the nearest that does is 6',
  ],
  [{ kind: 'clos-rearrangeable', ports: 16, middles: 3 }, 'the fewest is 4'],
  [{ kind: 'x2', ports: 12, factors: [2, 5] }, 'the factors make 10 ports, not 12'],
  [{ kind: 'benes', ports: 8, rows: 2 }, 'has no rows'],
])('%o is refused', (options, message) => {
  expect(() => createFabric(options)).toThrow(message);
});
