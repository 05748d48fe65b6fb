import { expect, test } from 'vitest';
import { Random } from '../../kernels/random.js';
import { solve } from '../library.js';
import { checkCycle, followTokens } from './checker-cycle.js';
import { checkScheduleTable } from './checker-schedule.js';
import { walkTables } from './checker-tables.js';
import { planMemsFabric, scheduleLinecards } from './library.js';
import { designBiasedMesh, designUniformMesh, rateMesh } from './meshes.js';
import { GreedyBacktrace } from './policies/gg-greedy-backtrace.js';
import { MaxFlow, scheduleGroups } from './policies/gg-schedule.js';
import { assignSenders, scheduleCards, tableOf } from './policies/linecard-schedule.js';
import { mirrorsToMove, rotations, setCrossbars, setMirrors } from './policies/mems-fabric.js';
import { dealRing, doesRingFit, unrollRing } from './policies/ring-schedule.js';
import { slepianDuguid } from './policies/slepian-duguid.js';
import { symmetricTdm } from './policies/symmetric-tdm.js';
import { Population } from './racks/population.js';
import { Quotas } from './racks/quotas.js';
import { worstPopulation } from './sizing/router.js';

const range = (count) => [...Array(count).keys()];
const populations = (groups, most) =>
  groups === 0
    ? [[]]
    : populations(groups - 1, most).flatMap((rest) => range(most + 1).map((size) => [size, ...rest]));

function tablesOf(sizes, construction = 'auto', switches = new Population(sizes).switchesNeeded) {
  const population = new Population(sizes);
  const table = tableOf(scheduleCards(population, construction));
  const links = setMirrors(population, range(switches), new Int16Array(switches * sizes.length).fill(-1));
  return {
    sizes,
    table,
    isWorking: Array(switches).fill(1),
    links,
    ...setCrossbars(population, table, links),
  };
}

test.each(['auto', 'slepian-duguid', 'birkhoff'])(
  '%s runs every population of up to 4 groups of 5 on exactly α switches',
  (construction) => {
    const wrong = [1, 2, 3, 4]
      .flatMap((groups) => populations(groups, 5))
      .filter((sizes) => {
        const [cards, most] = [sizes.reduce((a, b) => a + b), Math.max(...sizes)];
        const tables = tablesOf(
          sizes,
          construction,
          cards && sizes.reduce((alpha, size) => alpha + Math.ceil((most * size) / cards), 0),
        );
        return walkTables(tables) !== undefined || checkScheduleTable(sizes, 'L-L', tables.table).length > 0;
      });
    expect(wrong).toEqual([]);
  },
);

test('the published constructions work at 640 cards, and past one word of groups and of permutations', () => {
  const uneven = range(70).map((group) => (group < 2 ? 40 : group % 3));
  for (const construction of ['slepian-duguid', 'birkhoff'])
    for (const sizes of [Array(40).fill(16), uneven])
      expect(walkTables(tablesOf(sizes, construction))).toBeUndefined();
});

test('the quick test of a ring agrees with the checker, and every ring of m² cards fits', () => {
  const random = new Random(1);
  const verdicts = range(300).map(() => {
    const population = new Population(range(1 + random.below(9)).map(() => random.below(7)));
    const ring = dealRing(population);
    const isValid = checkScheduleTable(population.sizes, 'L-L', unrollRing(ring)).length === 0;
    expect(doesRingFit(population, ring)).toBe(isValid);
    return isValid;
  });
  expect(new Set(verdicts).size).toBe(2);
  expect(() => scheduleLinecards([1, 2, 3], 'ring')).toThrow('the ring is not valid');
});

test('the bitmap solver finds a choice exactly when the plain flow does', () => {
  const random = new Random(2);
  const verdicts = range(200).map((round) => {
    const size = round % 10 === 0 ? 40 : 1 + random.below(5);
    const cells = range(size * size).map(() => [random.below(3) === 0, random.below(4) > 0]);
    const [plain, bitmap] = [MaxFlow, GreedyBacktrace].map((Solver) => {
      const quotas = new Quotas(size);
      const places = cells.map((_, at) => [Math.floor(at / size), at % size]);
      places.forEach(([row, column], at) => {
        quotas.rowsLeft[row] += cells[at][0];
        quotas.columnsLeft[column] += cells[at][0];
        if (cells[at][1]) quotas.flip(quotas.allowed, row, column);
      });
      const left = [...quotas.rowsLeft, ...quotas.columnsLeft];
      const solver = new Solver(quotas);
      solver.begin();
      if (!solver.finish()) return false;
      for (const [row, column] of places.filter((place) => quotas.has(quotas.chosen, ...place))) {
        left[row] -= quotas.has(quotas.allowed, row, column) ? 1 : NaN;
        left[size + column]--;
      }
      expect(new Set(left)).toEqual(new Set([0]));
      return true;
    });
    expect(bitmap).toBe(plain);
    return plain;
  });
  expect(new Set(verdicts).size).toBe(2);
});

test('each level is checked, and a wrong entry at any is caught', () => {
  const population = new Population([4, 2, 1, 3]);
  const groups = scheduleGroups(population, MaxFlow);
  const senders = groups.slice();
  assignSenders(population, senders, slepianDuguid);
  expect(checkScheduleTable(population.sizes, 'L-G', groups)).not.toEqual([]);
  for (const [level, table] of [
    ['G-G', groups],
    ['L-G', senders],
    ['L-L', tablesOf([4, 2, 1, 3]).table],
  ]) {
    expect(checkScheduleTable(population.sizes, level, table)).toEqual([]);
    expect(checkScheduleTable(population.sizes, level, table.with(13, table[13] ^ 1))[0].message).toContain(
      'in slot 1',
    );
    expect(
      checkScheduleTable(population.sizes, level, table.slice().copyWithin(0, 10, 20)).at(-1).message,
    ).toContain('slots of the frame');
  }
});

test('the walk catches any one wrong entry of any table, and a dead switch in use', () => {
  const tables = tablesOf([1, 2, 3]);
  for (const name of ['sending', 'receiving', 'links']) {
    const count = name === 'links' ? 3 : tables.isWorking.length;
    tables[name].forEach((value, at) => {
      for (const wrong of range(count + 1).filter((other) => other !== value && value >= 0))
        expect(walkTables({ ...tables, [name]: tables[name].with(at, wrong) })).toBeDefined();
    });
  }
  expect(walkTables({ ...tables, isWorking: tables.isWorking.with(1, 0) })).toContain('switch 1 is dead');
  const [sending, receiving] = [tables.sending, tables.receiving].map((table) =>
    table.slice().copyWithin(0, 6, 12),
  );
  expect(walkTables({ ...tables, sending, receiving })).toContain('again');
});

test('a large chassis runs on its power-up rotations, and a lost card or switch moves few mirrors', () => {
  const boot = rotations(40, 55);
  const full = new Population(Array(40).fill(16));
  expect(mirrorsToMove(boot, setMirrors(full, range(55), boot))).toBe(0);
  expect(
    mirrorsToMove(
      boot,
      setMirrors(
        full,
        range(55).filter((number) => number !== 20),
        boot,
      ),
    ),
  ).toBe(40);
  const random = new Random(3);
  for (let round = 0; round < 20; round++) {
    const sizes = range(40).map(() => (random.below(4) === 0 ? 1 + random.below(16) : random.below(2)));
    const [before, after] = [sizes, sizes.with(sizes.findIndex(Boolean), sizes.find(Boolean) - 1)].map(
      (each) => new Population(each),
    );
    const current = setMirrors(before, range(55), boot);
    const newLinks = range(1600).reduce((total, at) => {
      const pair = [Math.floor(at / 40), at % 40];
      return total + Math.max(0, after.links(...pair) - before.links(...pair));
    }, 0);
    expect(mirrorsToMove(current, setMirrors(after, range(55), current))).toBe(newLinks);
  }
});

test('an empty chassis is idle, and bad populations are refused', () => {
  expect(planMemsFabric({ population: [0, 0] })).toMatchObject({
    memsSwitches: 0,
    schedule: [],
    mirrors: [],
  });
  for (const population of [[], [-1], [1.5], [1000, 1000], 'many'])
    expect(() => solve('linecard-schedule', { population })).toThrow(
      expect.objectContaining({ name: 'InputError' }),
    );
});

test.each([
  [1, 5],
  [2, 7],
  [3, 6],
  [4, 5],
  [5, 3],
])('the worst population of %i groups of %i is that of a full search', (groups, most) => {
  const alphas = populations(groups, most).map((sizes) => new Population(sizes).switchesNeeded);
  const { switches, population } = worstPopulation(groups, most);
  expect([switches, population.length, Math.max(...population) <= most]).toEqual([
    Math.max(...alphas),
    groups,
    true,
  ]);
});

test('the symmetric cycle holds for any factors, and a wrong element is caught', () => {
  for (const factors of [[7], [3, 4], [2, 3, 5], [2, 2, 2, 2, 2]]) {
    const ports = factors.reduce((a, b) => a * b);
    const fabric = symmetricTdm(ports, factors);
    expect(followTokens(fabric)).toEqual(
      range(ports).map((slot) => range(ports).map((port) => (ports + slot - port) % ports)),
    );
    fabric.settings[1][0][0] ^= 1;
    expect(checkCycle(followTokens(fabric))).toContain('never meets');
  }
});

/** A mix of permutations, so its lines add up to 1. */
function randomRates(random, ports) {
  const rates = range(ports).map(() => Array(ports).fill(0));
  for (const weight of [0.5, 0.25, 0.125, 0.125])
    random.permutation(new Int32Array(ports)).forEach((output, input) => (rates[input][output] += weight));
  return rates;
}

test('both meshes carry their guarantee on any admissible traffic', () => {
  const random = new Random(4);
  for (const ports of [1, 2, 3, 5, 8, 20]) {
    const traffic = randomRates(random, ports);
    for (const mesh of [
      designBiasedMesh({ ports, traffic }),
      designUniformMesh({ ports, lineRateGbps: 10, traffic }),
    ])
      expect(mesh.throughput).toBeGreaterThan(mesh.guaranteedThroughput - 1e-9);
  }
});

test("a mesh's guarantee scales, grows, is concave, and keeps under its bounds", async () => {
  const random = new Random(5);
  const theta = async (capacity) => (await rateMesh({ capacity })).guaranteedThroughput;
  const mix = (a, x, b, y) => a.map((row, from) => row.map((rate, to) => x * rate + y * b[from][to]));
  for (let round = 0; round < 2; round++) {
    const [a, b] = [randomRates(random, 3), randomRates(random, 3)];
    const [ofA, ofB, half, both] = await Promise.all(
      [a, b, mix(a, 0.5, b, 0), mix(a, 0.5, b, 0.5)].map(theta),
    );
    expect(half).toBeCloseTo(ofA / 2, 6);
    expect(both).toBeGreaterThan(Math.max(half, (ofA + ofB) / 2) - 1e-6);
    expect(both).toBeLessThan(3 / 5 + 1e-6);
    const gain = [...random.permutation(new Int32Array(3))].map(
      (to, from) => a[from][to] - (to === from ? 0 : a[from][from]),
    );
    expect(ofA).toBeLessThan(1 / 2 + gain.reduce((x, y) => x + y) / 6 + 1e-6);
  }
  const capacity = range(7).map((from) => range(7).map((to) => Number(to === (from + 1) % 7)));
  expect(await rateMesh({ capacity })).toMatchObject({
    isUpperBound: true,
    guaranteedThroughput: expect.closeTo(1 / 7, 6),
  });
  expect(() =>
    rateMesh({
      capacity: [
        [1, 1],
        [0, 0],
      ],
    }),
  ).toThrow('row 0 of capacity adds up to more than 1');
});
