import { expect, test } from 'vitest';
import { hashOf } from '../src/kernels/hash.js';
import { cardBoardOf, readShapeOf } from '../src/systems/buffer/cards/card-board.js';
import { CardCodec } from '../src/systems/buffer/cards/card-codec.js';
import { CardWatch } from '../src/systems/buffer/cards/card-watch.js';
import { planRefills } from '../src/systems/buffer/cards/refill-planner.js';
import { Runs } from '../src/systems/buffer/cards/runs.js';
import { deliveredFor } from './support/delivery.js';
import { Probe } from './support/probe.js';
import { circuitProgram, onePair } from './support/programs.js';

async function openCards(skip) {
  const probe = await Probe.open();
  const board = cardBoardOf(probe.board.geometry);
  skip(!board, 'the board has no line cards');
  const codec = new CardCodec(board);
  /** One long circuit, on which the card is told to read `cells`. */
  const reading = (cells, basisError) => (input, output, tables) => {
    const { leadInSlots } = readShapeOf(board, false);
    const configurations = [onePair(probe.board, input, output, leadInSlots + 5 * board.blockCells)];
    const credits = new Int32Array(board.ports ** 2);
    codec.unpackCredits(tables['head-credits'], credits);
    const header = { basis: (hashOf(credits) ^ basisError) >>> 0, leadInSlots, wholeBlocks: false };
    const runs = new Runs(board.ports).load({ configurations }, board.reconfigSlots, leadInSlots);
    planRefills(runs, new Float64Array(credits.length).fill(cells), credits, board.blockCells, false);
    return circuitProgram(probe.board, configurations, [], [codec.packRefills(header, runs)]);
  };
  async function counters() {
    const watch = new CardWatch(board.ports);
    watch.take((await probe.nextReport()).tables['card-counters']);
    return watch.counters;
  }
  return { probe, board, codec, reading, counters };
}

test('a card reads exactly what was pushed, with no miss', async ({ skip }) => {
  const { probe, board, reading, counters } = await openCards(skip);
  const cells = 2 * board.blockCells + 1;
  expect(await deliveredFor(probe, cells, reading(cells, 0), skip)).toBe(cells);
  expect(await counters()).toMatchObject({ misses: 0, overflows: 0, conflicts: 0 });
});

test('refills made for other credits are set aside, and the card goes by its own rule', async ({ skip }) => {
  const { probe, board, reading } = await openCards(skip);
  const cells = await deliveredFor(probe, 6 * board.blockCells, reading(1, 1), skip);
  expect(cells).toBe(5 * board.blockCells);
});

test("a queue's limit holds through fallback frames, and its drops are counted", async ({ skip }) => {
  const { probe, board, codec, counters } = await openCards(skip);
  const limitTo = (cells) => {
    const program = circuitProgram(
      probe.board,
      [],
      [],
      [codec.packLimits(new Array(board.ports).fill(cells))],
    );
    return probe.withNextFrame(async (frame) => (expect(await probe.push(frame, program)).toBe('ok'), frame));
  };
  const before = await counters();
  const frame = await limitTo(0);
  const [first, last] = [await probe.reportOf(frame + 1), await probe.reportOf(frame + 4)];
  await probe.reportOf((await limitTo(board.memoryCells)) + 1);
  const offered = last.status.cells.offered - first.status.cells.offered;
  skip(offered === 0n, 'the board has no traffic');
  expect(last.status.cells.dropped - first.status.cells.dropped).toBe(offered);
  expect(((await counters()).limit - before.limit) >>> 0).toBeGreaterThanOrEqual(Number(offered));
});
