import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SWITCHING_MODES } from '../../../contract/schedule.js';
import { holds, matrices, total } from '../../../kernels/testing/matrices.js';
import { checkRefills } from '../checker-refills.js';
import { planWithRefills } from '../policies/refill.js';
import { headBound, readShapeOf } from './board.js';
import { planRefills } from './refill-planner.js';
import { Runs } from './runs.js';

/** Plays one card slot by slot with numbered cells, sharing nothing with the planner or the checker. */
function playCard(runs, { blockCells, accessSlots, wholeBlocks }, queueCells) {
  const head = queueCells.map(() => []);
  const [fetched, sent] = [queueCells.map(() => 0), queueCells.map(() => [])];
  const fetches = runs.flatMap((run) =>
    Array.from({ length: run.fetches }, (_, index) => ({ ...run, slot: run.start + index * blockCells })),
  );
  let peak = 0;
  fetches.forEach(
    ({ slot }, index) =>
      index > 0 && expect(slot - fetches[index - 1].slot).toBeGreaterThanOrEqual(accessSlots),
  );
  const end = Math.max(0, ...runs.map(({ start, reads }) => start + reads)) + accessSlots;
  for (let now = 0; now < end; now++) {
    for (const { output } of fetches.filter(({ slot }) => slot + accessSlots === now)) {
      for (let cell = 0; cell < blockCells; cell++) head[output].push(fetched[output]++);
    }
    peak = Math.max(peak, head.flat().length);
    const run = runs.find(
      ({ start, reads }) => now >= start + accessSlots && now < start + accessSlots + reads,
    );
    if (!run) continue;
    sent[run.output].push(head[run.output].shift());
    if (wholeBlocks && now === run.start + accessSlots + run.reads - 1) head[run.output] = [];
  }
  expect(sent).toEqual(queueCells.map((cells) => Array.from({ length: cells }, (_, cell) => cell)));
  return peak;
}

test('played slot by slot, planned refills send every cell in order within the bound', () => {
  const cards = fc
    .record({
      blockCells: fc.integer({ min: 1, max: 9 }),
      accessSlots: fc.integer({ min: 1, max: 9 }),
      reconfigSlots: fc.nat(9),
      wholeBlocks: fc.boolean(),
      switching: fc.constantFrom(...SWITCHING_MODES),
    })
    .map((card) => ({ ...card, accessSlots: Math.min(card.accessSlots, card.blockCells) }));
  holds(
    [matrices(6, 40), cards],
    (demand, card) => {
      const plan = planWithRefills({ demand, ...card });
      expect(Math.max(...plan.cards.map((runs, input) => playCard(runs, card, demand[input])))).toBe(
        plan.peakHeadCells,
      );
      expect(plan.peakHeadCells).toBeLessThanOrEqual(
        card.wholeBlocks ? card.blockCells : demand.length * (card.blockCells - 1) + card.blockCells,
      );
    },
    300,
  );
});

/** One card that sends these many cells to output 0, 1, 2… in turn. */
function check(lengths, changes = {}, tamper = () => undefined) {
  const board = { ports: 4, blockCells: 4, accessSlots: 4, reconfigSlots: 3, frameSlots: 1000, ...changes };
  const { leadInSlots = readShapeOf(board, false).leadInSlots, headCells = headBound(board, false) } =
    changes;
  const configurations = lengths.map((slots, index) => ({
    slots: slots + leadInSlots,
    outputs: [index % 4, -1, -1, -1],
  }));
  const runs = new Runs(4).load({ configurations }, board.reconfigSlots, leadInSlots);
  const waiting = () => new Float64Array(16).fill(total(lengths));
  planRefills(runs, waiting(), new Int32Array(16), board.blockCells, false);
  tamper(runs);
  return checkRefills({ ...board, headCells }, runs, waiting(), new Int32Array(16), false);
}

describe('the bounds are exact', () => {
  test('one cell from each queue, then a long run, fills the head cache to Q(b-1) + b', () => {
    expect(check([1, 1, 1, 1, 9])).toEqual({ violation: undefined, peakHeadCells: 16 });
    expect(check([1, 1, 1, 1, 9], { headCells: 15 }).violation).toContain('fills the head cache to 16 cells');
  });

  test('set-up and lead-in must add up to the access time less one slot', () => {
    for (const reconfigSlots of [0, 1, 2, 3]) {
      const leadInSlots = 3 - reconfigSlots;
      expect(readShapeOf({ accessSlots: 4, blockCells: 4, reconfigSlots }, false).leadInSlots).toBe(
        leadInSlots,
      );
      expect(check([1, 1, 1], { reconfigSlots }).violation).toBeUndefined();
      if (leadInSlots > 0)
        expect(check([1, 1, 1], { reconfigSlots, leadInSlots: leadInSlots - 1 }).violation).toContain(
          'DRAM is busy',
        );
    }
  });
});

test.each([
  ['misses in slot 11', (runs) => runs.fetches[0]--],
  ['fetches a block that it does not begin', (runs) => runs.fetches[1]++],
  ['more than its slots', (runs) => runs.reads[0]++],
  ['DRAM is busy', (runs) => (runs.start[1] -= 1)],
  ['too late for the next frame', (runs) => (runs.start[1] = 999)],
])('the checker catches refills where a run %s', (message, tamper) => {
  expect(check([9, 5], {}, tamper).violation).toContain(message);
});
