import { z } from 'zod';
import { InputError } from '../../../kernels/errors.js';
import type { CatalogueEntry } from '../../family.js';
import { parseProblem } from '../../problem.js';
import { State } from '../../state.js';
import { cfdsSizes, ecqfLookaheadSlots, type CfdsSizes } from '../bounds.js';
import { checkNames, type NamesView } from '../checker-memories.js';
import { NameTable } from '../parts/name-table.js';
import { exercise, exerciseKeys, type ExerciseResult } from '../parts/queue-exercise.js';
import { GARCIA } from '../sources.js';

const MOST_BLOCKS = 2 ** 22;

const problemSchema = z.strictObject({
  queues: z
    .int()
    .min(1)
    .max(2 ** 13),
  /** Default: half as many again. */
  physicalQueues: z
    .int()
    .min(1)
    .max(2 ** 14)
    .optional(),
  groups: z.int().min(1).max(1024),
  groupCapacityBlocks: z
    .int()
    .min(1)
    .max(2 ** 20),
  groupBanks: z.int().min(1).max(1024).default(1),
  blockCells: z.int().min(1).max(1024).default(1),
  ...exerciseKeys,
});

export interface RenamingRun extends ExerciseResult, Omit<NamesView, 'freeNames'> {
  readonly physicalQueues: number;
  /** Those of `cfds`, with the physical queues in place of the logical ones. */
  readonly bounds: CfdsSizes & { lookaheadSlots: number };
  readonly refusedFull: number;
  readonly refusedNoName: number;
  /** The most that was free when a write found no name. */
  readonly strandedBlocks: number;
  readonly freeBlocks: number;
  readonly freeNames: number;
}

export function runRenaming(problem: z.input<typeof problemSchema>): RenamingRun {
  const asked = parseProblem(problemSchema, problem);
  const { queues, groups, groupBanks, blockCells, physicalQueues = Math.ceil(1.5 * queues) } = asked;
  if (physicalQueues < queues) throw new InputError(`physicalQueues must be at least the ${queues} queues`);
  if (groups * asked.groupCapacityBlocks > MOST_BLOCKS)
    throw new InputError(`groups times groupCapacityBlocks must be at most ${MOST_BLOCKS}`);
  const layout = { ...asked, physicalQueues };
  const table = new NameTable(new State(), layout);
  const refusals = { refusedFull: 0, refusedNoName: 0, strandedBlocks: 0 };
  const result = exercise(
    {
      write(queue, index) {
        const outcome = table.write(queue, index);
        if (outcome === 'full') refusals.refusedFull++;
        if (outcome === 'no-name') {
          refusals.refusedNoName++;
          refusals.strandedBlocks = Math.max(refusals.strandedBlocks, table.freeBlocks);
        }
        return typeof outcome === 'number';
      },
      read: (queue) => table.read(queue),
      audit: (lengthOf) => checkNames(table.view(), layout, lengthOf),
    },
    asked,
  );
  const { registers, groupBlocks, freeNames } = table.view();
  return {
    physicalQueues,
    bounds: {
      ...cfdsSizes(physicalQueues, groupBanks * blockCells, blockCells, groups * groupBanks),
      lookaheadSlots: ecqfLookaheadSlots(physicalQueues, blockCells),
    },
    ...result,
    ...refusals,
    freeBlocks: table.freeBlocks,
    freeNames: freeNames.length,
    groupBlocks,
    registers,
  };
}

export const cfdsRenaming: CatalogueEntry = {
  id: 'cfds-renaming',
  summary: 'Renames queues so that each can fill every bank group of a cfds buffer',
  guarantee: "FIFO order, and cfds's bounds with the physical queues for Q",
  source: GARCIA,
  roles: ['sizing'],
  example: 'heddle solve cfds-renaming examples/buffer/cfds-renaming.yaml',
  solve: (problem) => runRenaming(problem as z.input<typeof problemSchema>),
};
