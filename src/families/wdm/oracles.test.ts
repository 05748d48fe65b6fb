import { expect, test } from 'vitest';
import { sum } from '../../kernels/arrays.js';
import { Random } from '../../kernels/random.js';
import { checkWdmRates } from './admissibility.js';
import { checkBookings } from './checker-bookings.js';
import { switchChip } from './chip/bursts.js';
import { Network } from './chip/network.js';
import { routeChip } from './chip/routing.js';
import { conversionOf } from './conversion.js';
import { Concentrator } from './logic/concentrator.js';
import { coverPrefixes } from './problems.js';
import { runWdm } from './runs.js';
import { sizeWdm } from './sizing.js';

const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const seeded = (count, check) => list(count, (seed) => check(new Random(seed + 1), `seed ${seed + 1}`));

test('the utilisation is the largest over every set of wavelengths', () => {
  seeded(150, (random, seed) => {
    const all = list(2 + random.below(4), (each) => each);
    const conversion = all.map((from) => all.filter((to) => to === from || random.unit() < 0.3));
    const rates = list(5, () => all.map(() => [random.below(50) / 100]));
    const shares = list(2 ** all.length - 1, (mask) => {
      const set = all.filter((each) => ((mask + 1) >> each) & 1);
      return (
        sum(rates.flatMap((fibre) => set.map((each) => fibre[each][0]))) /
        new Set(set.flatMap((each) => conversion[each])).size
      );
    });
    expect(checkWdmRates({ conversion, rates }).utilisation, seed).toBeCloseTo(
      Math.max(...shares, ...rates.flat(2)),
      8,
    );
  });
});

test('the exact cover equals enumeration, and Longest-or-Heads stays within its ratio of it', () => {
  seeded(150, (random, seed) => {
    const groups = list(2, () => list(2, () => list(random.below(4), () => random.below(8))));
    const capacities = list(2, () => 1 + random.below(4));
    const sizeOf = (lengths) => {
      const picked = groups.map((group, at) =>
        group.flatMap((sequence, place) => sequence.slice(0, lengths[2 * at + place])),
      );
      const fits = picked.every(({ length }, at) => length <= capacities[at]);
      return fits && new Set(picked.flat()).size === picked.flat().length ? picked.flat().length : -1;
    };
    const [exact, loh, , heads] = ['exact', 'loh', 'v1', 'v2'].map((variant) => {
      const { covered, prefixLengths } = coverPrefixes({ groups, capacities, variant });
      expect(sizeOf(prefixLengths.flat()), seed).toBe(covered);
      return covered;
    });
    const longest = Math.max(
      ...list(16, (at) => sizeOf(list(4, (sequence) => (sequence === at >> 2 ? at & 3 : 0)))),
    );
    expect(exact, seed).toBe(
      Math.max(...list(256, (code) => sizeOf(list(4, (sequence) => (code >> (2 * sequence)) & 3)))),
    );
    expect(loh, seed).toBeGreaterThanOrEqual(Math.max(longest, heads));
    expect(exact, seed).toBeLessThanOrEqual(2 * longest * heads);
  });
});

test('a route costs the least of all walks, with random routers and a failed link', () => {
  const names = ['local', 'east', 'west', 'north', 'south'];
  seeded(25, (random, seed) => {
    const router = names.flatMap((from, at) => names.slice(at + 1).map((to) => [from, to, random.below(5)]));
    const spec = {
      topology: { kind: 'mesh', width: 3, height: 2 },
      router,
      failedLinks: [`${random.below(2)},0.east`],
    };
    const network = new Network(spec);
    const least = (entry, passed) =>
      Math.min(
        ...[...entry.crossings].map(([exit, rings]) => {
          if (exit === network.portOf(5)) return rings;
          return exit.peer && !passed.includes(exit)
            ? rings + 0.5 + least(exit.peer, [...passed, exit])
            : Infinity;
        }),
      );
    const { energy, hops, tables } = routeChip({
      ...spec,
      source: '0,0',
      destination: '2,1',
      sigma: 0.25,
      tables: true,
    });
    expect(energy, seed).toBe(least(network.portOf(0), []));
    let [entry, walked] = [network.portOf(0), -0.5];
    for (let hop = 0; hop <= hops; hop++) {
      const exit = network.portOf(entry.router, tables['2,1'][network.nameOf(entry)]);
      [walked, entry] = [walked + 0.5 + entry.crossings.get(exit), exit.peer ?? exit];
    }
    expect([walked, network.nameOf(entry)], seed).toEqual([energy, '2,1.local']);
  });
});

test.each(['mesh', 'torus'])('XY ties the optimum on a %s', (kind) => {
  const by = (objective) =>
    routeChip({ topology: { kind, width: 5, height: 4 }, source: '1,1', sigma: 0.1, objective }).energy;
  expect(by('xy')).toBe(by('energy'));
  expect(by('odd-even')).toBe(by('energy'));
});

test('XY turns last, and odd-even does not turn from eastward in an even column', () => {
  const question = { topology: { kind: 'mesh', width: 4, height: 4 }, source: '1,1', destination: '2,2' };
  const firstExit = (objective) => routeChip({ ...question, objective }).paths[0].exits[0];
  expect(['xy', 'odd-even'].map(firstExit)).toEqual(['1,1.east', '1,1.north']);
});

const topology = { kind: 'torus', width: 4, height: 4 };

test.each(['bursts', 'circuits'])(
  '%s are never booked twice, and each remedy for contention loses fewer',
  (switching) => {
    const random = new Random(1);
    const node = (at) => [at % 4, (at >> 2) % 4].join();
    const messages = list(400, (at) => ({
      source: node(at),
      destination: node(at + 1 + random.below(15)),
      at: random.below(150),
      ticks: 12,
    }));
    const run = (changes) =>
      switchChip({
        topology,
        messages,
        switching,
        wavelengths: 2,
        spareTicks: 4,
        routing: 'hops',
        ...changes,
      });
    const [plain, ...better] = [
      {},
      { contention: 'delay' },
      { contention: 'convert' },
      { routing: 'adaptive' },
    ].map(run);
    for (const each of [plain, ...better, run({ contention: 'deflect', windowTicks: 3 })])
      expect(each.violations).toEqual([]);
    for (const each of better) expect(each.lost).toBeLessThan(plain.lost);
    for (const { source, destination, hops } of better[2].transfers
      .filter(({ outcome }) => outcome === 'delivered')
      .slice(-20))
      expect(hops).toBe(routeChip({ topology, source, destination, objective: 'hops' }).hops);
  },
);

test('a burst waits half as long as a circuit, and gathers messages until its timer ends', () => {
  const messages = [0, 2].map((at) => ({ source: '0,0', destination: '2,1', at, ticks: 3 }));
  const run = (switching) =>
    switchChip({ topology, messages, switching, hopTicks: 2, burstTicks: 99, timerTicks: 5 });
  expect(run('bursts')).toMatchObject({ meanWaitTicks: 6, energy: 4, transfers: [{ at: 5, ticks: 6 }] });
  expect(run('circuits')).toMatchObject({ meanWaitTicks: 12, energy: 7 });
});

test('an overlap and a booking that is never released are caught', () => {
  const booking = (from, to) => ({ link: 'a.east', wavelength: 0, from, to });
  expect(checkBookings([booking(0, 5), booking(4, 6), booking(6, Infinity)])).toEqual([
    expect.stringMatching('twice at tick 4'),
    expect.stringMatching('never released'),
  ]);
});

test('shared lines meet a loss target with fewer than dedicated ones', () => {
  const [dedicated, shared] = sizeWdm({
    question: 'lines',
    fibres: 4,
    wavelengths: 3,
    loss: 0.005,
    slots: 500,
  });
  expect(shared.delayLines).toBeLessThan(dedicated.delayLines);
  expect(shared.loss).toBeLessThanOrEqual(0.005);
});

test.each([
  [2, 1, 3, 1],
  [1, 2, 3, 1],
  [2, 2, 3, 1],
  [1, 2, 4, 2],
])(
  'a concentrator of %i fibres, %i lines, %i wavelengths and distance %i is exact',
  (fibres, lines, wavelengths, distance) => {
    const concentrator = new Concentrator(conversionOf(wavelengths, distance), fibres, lines);
    const [inputs, outputs] = [wavelengths * (fibres + lines), wavelengths * lines];
    const reachBy = (joins) =>
      list(inputs, (from) => list(outputs, (to) => to).filter((to) => joins(from, to)));
    const full = reachBy(
      (from, to) => Math.abs(Math.floor(from / (fibres + lines)) - Math.floor(to / lines)) <= distance,
    );
    const sparse = reachBy((from, to) => concentrator.first[to] <= from && from <= concentrator.last[to]);
    const carries = (reach, [first, ...rest], taken = 0) =>
      first === undefined ||
      reach[first].some((to) => !((taken >> to) & 1) && carries(reach, rest, taken | (1 << to)));
    const feasible = list(2 ** inputs, (mask) =>
      list(inputs, (from) => from).filter((from) => (mask >> from) & 1),
    ).filter((set) => set.length <= outputs && carries(full, set));
    const inputOf = new Int32Array(outputs);
    const isAssigned = (set) => {
      concentrator.assign(
        new Uint8Array(inputs).map((_, from) => Number(set.includes(from))),
        inputOf,
      );
      return set.every((from) => sparse[from].includes(inputOf.indexOf(from)));
    };
    expect(feasible.filter((set) => !isAssigned(set))).toEqual([]);
    const spare = sparse.flatMap((reach, from) =>
      reach.filter((to) => {
        const without = sparse.with(
          from,
          reach.filter((each) => each !== to),
        );
        return feasible.every((set) => !set.includes(from) || carries(without, set));
      }),
    );
    expect(spare).toEqual([]);
    expect(sparse.flat()).toHaveLength(concentrator.crosspoints);
  },
);

test.each([0, 0.5])(
  'mpwfpp is stable at load 0.95 with hotspot %f, where one round of wdm-islip is not',
  (hotspot) => {
    const shape = { fibres: 4, wavelengths: 4, distance: 1, delaySlots: 20_000 };
    const options = { load: 0.95, hotspot, slots: 20_000, check: false };
    const [heaviest, oneRound] = [
      runWdm('mpwfpp', shape, options),
      runWdm('wdm-islip', { ...shape, rounds: 1 }, options),
    ];
    // A backlog that grew by even a thousandth of what is offered would hold 300 packets by the end.
    expect(heaviest.dropped + heaviest.held).toBeLessThan(heaviest.offered / 1000);
    expect(oneRound.held).toBeGreaterThan(oneRound.offered / 100);
  },
);

test.each(['mpwfpp', 'wdm-islip'])(
  '%s fills two output fibres from five, and reaches five from two',
  (id) => {
    const [narrow, wide] = [
      [5, 2],
      [2, 5],
    ].map(([fibres, outputFibres]) => runWdm(id, { fibres, outputFibres, wavelengths: 2 }, { slots: 200 }));
    expect([narrow.violation, wide.violation, wide.dropped]).toEqual([null, null, 0]);
    expect(narrow.throughput).toBeGreaterThan(0.95);
    expect(wide.throughput).toBeCloseTo(0.8 * (2 / 5), 1);
  },
);
