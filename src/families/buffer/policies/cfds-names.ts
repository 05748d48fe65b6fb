import { z } from 'zod';
import type { CatalogueEntry } from '../../../contract/catalogue.js';
import { integer, parseProblem } from '../../../contract/problem.js';
import { GARCIA } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { State } from '../../../machines/state.js';
import { cfdsSizes, ecqfLookaheadSlots, type CfdsSizes } from '../bounds.js';
import { checkNames, type NamesView } from '../checker-memories.js';
import { NONE } from '../logic/free-list.js';
import { NameTable } from '../logic/name-table.js';
import { PointerLists } from '../logic/pointer-lists.js';
import { exercise, exerciseKeys, type ExerciseResult } from '../logic/queue-exercise.js';

const MOST_BLOCKS = 2 ** 22;

const problemSchema = z.strictObject({
  queues: integer(1, 2 ** 13),
  /** Default: half as many again. */
  physicalQueues: integer(1, 2 ** 14).optional(),
  groups: integer(1, 1024),
  groupCapacityBlocks: integer(1, 2 ** 20),
  groupBanks: integer(1, 1024).default(1),
  blockCells: integer(1, 1024).default(1),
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
  const { groupCapacityBlocks } = asked;
  const state = new State();
  const table = new NameTable(state, {
    queues,
    physicalQueues,
    groups,
    groupCapacityUnits: groupCapacityBlocks,
  });
  const lists = Math.ceil(physicalQueues / groups);
  const memories = Array.from({ length: groups }, () => new PointerLists(state, lists, groupCapacityBlocks));
  const view = (): NamesView => ({ ...table.view(), groupBlocks: memories.map(({ blocks }) => blocks) });
  const refusals = { refusedFull: 0, refusedNoName: 0, strandedBlocks: 0 };
  const result = exercise(
    {
      write(queue, index) {
        const name = table.write(queue);
        if (name !== NONE) return memories[name % groups].push(Math.floor(name / groups), queue, index);
        refusals[table.freeUnits > 0 ? 'refusedNoName' : 'refusedFull']++;
        refusals.strandedBlocks = Math.max(refusals.strandedBlocks, table.freeUnits);
        return false;
      },
      read(queue) {
        const name = table.read(queue);
        if (name === NONE) return undefined;
        const memory = memories[name % groups];
        const address = memory.shift(Math.floor(name / groups));
        table.vacate(name);
        return { queue: memory.queueAt(address), index: memory.indexAt(address) };
      },
      audit: (lengthOf) => checkNames(view(), { physicalQueues, groupCapacityBlocks }, lengthOf),
    },
    asked,
  );
  const { registers, groupBlocks, freeNames } = view();
  return {
    physicalQueues,
    bounds: {
      ...cfdsSizes(physicalQueues, groupBanks * blockCells, blockCells, groups * groupBanks),
      lookaheadSlots: ecqfLookaheadSlots(physicalQueues, blockCells),
    },
    ...result,
    ...refusals,
    freeBlocks: table.freeUnits,
    freeNames: freeNames.length,
    groupBlocks,
    registers,
  };
}

export const cfdsNames: CatalogueEntry = {
  id: 'cfds-names',
  summary: 'The name table of cfds-renaming alone, driven a block at a time',
  guarantee: "FIFO order, and cfds's bounds with the physical queues for Q",
  source: GARCIA,
  roles: ['sizing'],
  example: 'heddle solve cfds-names examples/buffer/cfds-names.yaml',
  solve: (problem) => runRenaming(problem as z.input<typeof problemSchema>),
};
