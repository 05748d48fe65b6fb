import { expect, test } from 'vitest';
import { checkTable, checkTerms, longestWait } from '../../kernels/checker-slot-table.js';
import { Random } from '../../kernels/random.js';
import { SlotTable } from '../../kernels/slot-table.js';
import { upTo } from '../testing/numbering.js';
import { frameRates } from './policies/bvn-framed.js';
import { coverGreedily } from './policies/bvn-greedy.js';
import { pgpsSequence } from './policies/bvn-pgps.js';
import { decompose } from './problems.js';
import { changedSlots, Reservations } from './reservations.js';

function randomRates(random, ports, slots) {
  const rates = upTo(ports).map(() => upTo(ports).fill(0));
  for (let slot = 0; slot < slots; slot++)
    random
      .permutation(new Int32Array(ports))
      .forEach((output, input) => (rates[input][output] += Number(random.below(5) > 0)));
  return rates;
}

test('decompositions are short, and their order keeps each permutation near its rate', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 60; trial++) {
    const [ports, frameSlots] = [2 + random.below(5), 1 + random.below(60)];
    const rates = randomRates(random, ports, frameSlots);
    const weights = decompose({ rates, frameSlots }).terms.map(({ weight }) => weight);
    expect(weights.length).toBeLessThanOrEqual(Math.min(frameSlots, ports ** 2 - 2 * ports + 2));
    const turns = weights.map(() => 0);
    pgpsSequence(weights, 2 * frameSlots).forEach((term, slot) => {
      turns[term]++;
      const owed = (weight, slots) => Math.floor((weight * slots) / frameSlots);
      expect(
        weights.every(
          (weight, k) =>
            turns[k] >= owed(weight, slot + 1) && turns[k] <= owed(weight, slot + weights.length),
        ),
      ).toBe(true);
    });
    expect(checkTable(frameRates(rates, frameSlots).rows(), rates)).toEqual([]);
    const cover = coverGreedily(rates);
    expect(checkTerms(cover, rates, false)).toEqual([]);
    expect(cover.length).toBeLessThan(2 * ports);
    expect(cover.every(({ weight }, k) => weight <= frameSlots / (1 + Math.floor((k + 1) / 2)))).toBe(true);
  }
});

test('a cell is always added, by changing two slots and moving at most 2N - 2 others', () => {
  const random = new Random(2);
  const [ports, slots] = [7, 9];
  const [table, counts] = [new SlotTable(ports, slots), upTo(ports).map(() => upTo(ports).fill(0))];
  const cells = randomRates(random, ports, slots).flatMap((row, input) =>
    row.flatMap((count, output) => upTo(count).map(() => [input, output])),
  );
  let moved = 0;
  for (const at of random.permutation(new Int32Array(cells.length))) {
    const [[input, output], before] = [cells[at], table.rows()];
    const { moves } = table.add(input, output, random.below(slots));
    counts[input][output]++;
    moved += moves.length;
    expect(moves.length).toBeLessThanOrEqual(2 * ports - 2);
    expect(changedSlots(before, table.rows()).length).toBeLessThanOrEqual(2);
    expect(checkTable(table.rows(), counts)).toEqual([]);
  }
  expect(moved).toBeGreaterThan(0);
});

test('reservations keep their counts and their delay limits, and a refusal changes nothing', () => {
  const random = new Random(3);
  const book = new Reservations(4, 24);
  const outcomes = new Set();
  for (let step = 0; step < 400; step++) {
    const [input, output, before] = [random.below(4), random.below(4), book.rows()];
    const [cells, burstCells] = [1 + random.below(10), 1 + random.below(3)];
    const maxDelaySlots = random.below(3) === 0 ? Math.ceil(((burstCells + 1) * 24) / cells) : undefined;
    try {
      const answer =
        random.below(4) === 0
          ? book.release(input, output)
          : book.reserve({ input, output, cells, burstCells, maxDelaySlots });
      expect(answer.changedSlots).toEqual(changedSlots(before, book.rows()));
      outcomes.add(answer.isRebuilt ? 'rebuilt' : 'patched');
    } catch (error) {
      outcomes.add(/overbooked|past its limit|no reservation/.exec(error.message)?.[0] ?? error.message);
      expect(book.rows()).toEqual(before);
    }
    const rows = book.rows();
    expect(checkTable(rows, book.rates())).toEqual([]);
    for (const flow of book.list()) {
      expect(longestWait(rows, flow.input, flow.output, flow.burstCells)).toBe(flow.delayBoundSlots);
      expect(flow.delayBoundSlots).toBeLessThanOrEqual(flow.maxDelaySlots ?? Infinity);
    }
  }
  expect([...outcomes].sort()).toEqual([
    'no reservation',
    'overbooked',
    'past its limit',
    'patched',
    'rebuilt',
  ]);
});

test('a flow on an empty table is spread evenly', () => {
  expect(new Reservations(2, 30).reserve({ input: 0, output: 1, cells: 6 }).delayBoundSlots).toBe(4);
});

test('an overbooked port is named, with the nearest value that fits', () => {
  const book = new Reservations(3, 10, [{ input: 0, output: 2, cells: 7 }]);
  expect(() => book.reserve({ input: 1, output: 2, cells: 5 })).toThrow(
    /^output 2 would be overbooked.* can have is 3$/,
  );
  expect(() =>
    decompose({
      rates: [
        [6, 6],
        [0, 1],
      ],
      frameSlots: 10,
    }),
  ).toThrow(/^input 0 is overbooked.* is 12$/);
});

test('the checker finds a shared output and a wrong count', () => {
  expect(
    checkTable(
      [[1, 1]],
      [
        [0, 1],
        [0, 1],
      ],
    )[0],
  ).toContain('cannot join input 1 to output 1');
  expect(
    checkTable(
      [[1, 0]],
      [
        [0, 1],
        [0, 0],
      ],
    ),
  ).toEqual(['input 1 gets 1 slots to output 0, not 0']);
});
