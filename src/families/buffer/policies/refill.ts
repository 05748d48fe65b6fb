import { z } from 'zod';
import type { CatalogueEntry } from '../../../contract/catalogue.js';
import { integer, parseProblem } from '../../../contract/problem.js';
import { SWITCHING_MODES, type Plane, type Switching } from '../../../contract/schedule.js';
import { UnmetError } from '../../../kernels/errors.js';
import { MAX_PORTS } from '../../../kernels/matrix.js';
import { toWired } from '../../circuit/loop/read-shape.js';
import { fromRows } from '../../circuit/planners/one-step.js';
import { createPlanner } from '../../circuit/planners/planner.js';
import { headBound, readShapeOf } from '../cards/board.js';
import { planRefills } from '../cards/refill-planner.js';
import { Runs } from '../cards/runs.js';
import { checkRefills } from '../checker-refills.js';

export interface RefillProblem {
  demand: number[][];
  reconfigSlots: number;
  blockCells: number;
  accessSlots: number;
  wholeBlocks?: boolean | undefined;
  switching?: Switching | undefined;
}

export interface RefillPlan {
  leadInSlots: number;
  headBoundCells: number;
  peakHeadCells: number;
  /** The schedule, with its lead-ins. */
  plane: Plane;
  /** For each card, its circuits in order. Fetch j starts at `start` + j × blockCells. */
  cards: { output: number; start: number; reads: number; fetches: number }[][];
}

// These limits keep every slot number within 32 bits.
const problemSchema = z
  .strictObject({
    demand: z
      .array(z.array(integer(0, 2 ** 19)))
      .min(1)
      .max(MAX_PORTS),
    reconfigSlots: integer(0, 2 ** 18),
    blockCells: integer(1, 2 ** 14),
    accessSlots: z.int().min(1),
    wholeBlocks: z.boolean().optional(),
    switching: z.enum(SWITCHING_MODES).optional(),
  })
  .refine(({ accessSlots, blockCells }) => accessSlots <= blockCells, {
    path: ['accessSlots'],
    error: 'must be at most blockCells, or the DRAM cannot keep up',
  });

/** Schedules a demand with `auto`, and plans and checks the fetches that feed it, starting from empty caches. */
export function planWithRefills(problem: RefillProblem): RefillPlan {
  const { demand, wholeBlocks = false, switching, ...given } = parseProblem(problemSchema, problem);
  const ports = demand.length;
  const sized = { ...given, ports, frameSlots: Infinity };
  const board = { ...sized, headCells: headBound(sized, wholeBlocks) };
  const shape = readShapeOf(board, wholeBlocks);
  const { leadInSlots, unitCells } = shape;
  const cells = fromRows(demand).toDense();
  const planner = createPlanner({
    ports,
    switching,
    reconfigSlots: Math.ceil((given.reconfigSlots + leadInSlots) / unitCells),
  });
  const plane = toWired(planner.plan(cells.map((count) => Math.ceil(count / unitCells))).planes[0], shape);
  const runs = new Runs(ports).load(plane, given.reconfigSlots, leadInSlots);
  planRefills(runs, cells.slice(), new Int32Array(cells.length), given.blockCells, wholeBlocks);
  const { violation, peakHeadCells } = checkRefills(
    board,
    runs,
    cells,
    new Int32Array(cells.length),
    wholeBlocks,
  );
  if (violation !== undefined) throw new UnmetError(`the refills failed their check: ${violation}`);
  const cards = demand.map((_, card) =>
    Array.from({ length: runs.firstOf[card + 1] - runs.firstOf[card] }, (_run, index) => {
      const run = runs.firstOf[card] + index;
      return {
        output: runs.output[run],
        start: runs.start[run],
        reads: runs.reads[run],
        fetches: runs.fetches[run],
      };
    }),
  );
  return { leadInSlots, headBoundCells: board.headCells, peakHeadCells, plane, cards };
}

export const refill: CatalogueEntry = {
  id: 'refill',
  summary:
    "Plans each line card's DRAM fetches from the frame's schedule, which is all the lookahead that it needs",
  guarantee:
    'no miss in a head cache of Q(b−1) + b cells, or of b with whole-block grants, one DRAM access behind',
  source: 'Heddle; see docs/buffer.md',
  roles: ['planned'],
  example: 'heddle solve refill examples/buffer/refill.yaml',
  solve: (problem) => planWithRefills(problem as RefillProblem),
};
