import { cardBoardOf, readShapeOf, type CardBoard } from '#dist/families/buffer/cards/board.js';
import { CardCodec, NO_LIMIT, type Counters } from '#dist/families/buffer/cards/codec.js';
import { planRefills } from '#dist/families/buffer/cards/refill-planner.js';
import { Runs } from '#dist/families/buffer/cards/runs.js';
import { CardWatch } from '#dist/families/buffer/cards/watch.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { hashOf } from '#dist/kernels/hash.js';
import type { Report } from '#dist/link/report-assembly.js';
import { deliveredFor, fillQueue } from './support/delivery.js';
import { circuitProgram, onePair } from './support/programs.js';

const RUN_BLOCKS = 5;

function needCards(probe: Probe): CardBoard {
  const board = cardBoardOf(probe.board.geometry);
  applies(board, 'the board has no line cards');
  return board;
}

function creditsOf(board: CardBoard, { tables }: Report): Int32Array {
  const credits = new Int32Array(board.ports ** 2);
  must(tables['head-credits'], 'its report had no HEAD_CREDITS table');
  new CardCodec(board).unpackCredits(tables['head-credits'], credits);
  return credits;
}

function countersOf(board: CardBoard, { tables }: Report): Counters {
  const watch = new CardWatch(board.ports);
  must(tables['card-counters'], 'its report had no CARD_COUNTERS table');
  watch.take(tables['card-counters']);
  return watch.counters;
}

/** One long circuit, on which the card is told to read `cells`. Updates `credits` as the plan does. */
function reading(
  probe: Probe,
  queue: number,
  cells: number,
  credits: Int32Array,
  basis = hashOf(credits),
): Uint8Array {
  const board = needCards(probe);
  const { leadInSlots } = readShapeOf(board, false);
  const configurations = [onePair(probe.board, queue, leadInSlots + RUN_BLOCKS * board.blockCells)];
  const runs = new Runs(board.ports).load({ configurations }, board.reconfigSlots, leadInSlots);
  planRefills(runs, new Float64Array(credits.length).fill(cells), credits, board.blockCells, false);
  const refills = new CardCodec(board).packRefills({ basis, leadInSlots, wholeBlocks: false }, runs);
  return circuitProgram(probe.board, configurations, [], [refills]);
}

export const LINE_CARDS: Scenario[] = [
  {
    id: 'line-cards/as-pushed',
    rule: 'A card reads exactly what was pushed, with no miss, and ends with the credits that were planned.',
    async run(probe) {
      const board = needCards(probe);
      const cells = 2 * board.blockCells + 1;
      let planned: Int32Array = new Int32Array(0);
      const moved = await deliveredFor(probe, cells, (queue, report) =>
        reading(probe, queue, cells, (planned = creditsOf(board, report))),
      );
      mustBe('the number of cells that it read', moved, cells);
      const report = await probe.nextReport();
      const wrong = creditsOf(board, report).findIndex((credit, queue) => credit !== planned[queue]);
      if (wrong >= 0) mustBe(`the credit of queue ${wrong}`, creditsOf(board, report)[wrong], planned[wrong]);
      for (const name of ['misses', 'overflows', 'conflicts'] as const)
        mustBe(`its count of ${name}`, countersOf(board, report)[name], 0);
    },
  },
  {
    id: 'line-cards/own-rule',
    rule: 'Refills that were made for other credits are set aside, and the card sends whole blocks.',
    async run(probe) {
      const board = needCards(probe);
      const moved = await deliveredFor(probe, (RUN_BLOCKS + 1) * board.blockCells, (queue, report) => {
        const credits = creditsOf(board, report);
        return reading(probe, queue, 1, credits, (hashOf(credits) ^ 1) >>> 0);
      });
      mustBe('the number of cells that it read', moved, RUN_BLOCKS * board.blockCells);
    },
  },
  {
    id: 'line-cards/limits',
    rule: "A queue's limit holds until the next is pushed, through fallback frames, and its drops are counted.",
    async run(probe) {
      const board = needCards(probe);
      const limitTo = (cells: number): Promise<number> => {
        const limits = new CardCodec(board).packLimits(new Array<number>(board.ports).fill(cells));
        return probe.run(circuitProgram(probe.board, [], [], [limits]));
      };
      await limitTo(board.memoryCells);
      await fillQueue(probe, 1);
      const frame = await limitTo(0);
      const [first, last] = [await probe.reportOf(frame + 1), await probe.reportOf(frame + 4)];
      await probe.reportOf((await limitTo(board.memoryCells)) + 1);
      const offered = Number(last.status.cells.offered - first.status.cells.offered);
      mustBe(
        'the number of cells that it dropped at a limit of 0',
        Number(last.status.cells.dropped - first.status.cells.dropped),
        offered,
      );
      mustBe(
        'the rise in its count of drops at a limit',
        (countersOf(board, last).limit - countersOf(board, first).limit) >>> 0,
        offered,
      );
    },
  },
  {
    id: 'line-cards/limit-table',
    rule: 'A board that announces a limit table holds each queue to its own limit.',
    async run(probe) {
      const board = needCards(probe);
      applies(board.hasLimitTable, 'the cards take no limit table');
      const { ports, memoryCells } = board;
      const codec = new CardCodec(board);
      // Only the queues for even outputs may take cells.
      const table = {
        least: new Float64Array(ports),
        step: new Float64Array(ports),
        steps: new Uint8Array(ports * ports).map((_, queue) => ((queue % ports) % 2 === 0 ? NO_LIMIT : 0)),
      };
      const frame = await probe.run(circuitProgram(probe.board, [], [], [codec.packLimitTable(table)]));
      const [first, last] = [await probe.reportOf(frame + 1), await probe.reportOf(frame + 4)];
      const open = codec.packLimits(new Array<number>(ports).fill(memoryCells));
      await probe.reportOf((await probe.run(circuitProgram(probe.board, [], [], [open]))) + 1);
      const grown = last.tables['queue-cells']?.findIndex(
        (cells, queue) => table.steps[queue] === 0 && cells > (first.tables['queue-cells']?.[queue] ?? 0),
      );
      must(grown === -1, `queue ${String(grown)} took cells at a limit of 0`);
      const rise = (name: 'offered' | 'dropped'): number =>
        Number(last.status.cells[name] - first.status.cells[name]);
      applies(rise('offered') > 0, 'no traffic came');
      must(rise('dropped') > 0, 'it dropped nothing, though half its queues had a limit of 0');
      must(rise('dropped') < rise('offered'), 'it dropped every cell, though half its queues had room');
    },
  },
];
