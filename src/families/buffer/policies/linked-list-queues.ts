import { z } from 'zod';
import type { CatalogueEntry } from '../../../contract/catalogue.js';
import { integer, parseProblem } from '../../../contract/problem.js';
import { MUTTER } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { State } from '../../../machines/state.js';
import { checkLists } from '../checker-memories.js';
import { NONE } from '../logic/free-list.js';
import { exercise, exerciseKeys, type ExerciseResult } from '../logic/queue-exercise.js';
import { LinkedListQueues, RingQueues } from '../logic/queue-memory.js';

const problemSchema = z.strictObject({
  queues: integer(1, 2 ** 16),
  blocks: integer(1, 2 ** 20),
  layout: z.enum(['lists', 'rings']).default('lists'),
  pageBlocks: integer(1, 1024).default(1),
  reuse: z.enum(['lifo', 'fifo']).default('lifo'),
  cachePages: integer(0, 64).default(1),
  ...exerciseKeys,
});

export interface QueueMemoryRun extends ExerciseResult {
  readonly pointers: number;
  readonly mostBlocksHeld: number;
  /** For each listed operation: the block written or read, or -1 for a refusal. */
  readonly addresses?: number[];
}

export function runQueueMemory(problem: z.input<typeof problemSchema>): QueueMemoryRun {
  const asked = parseProblem(problemSchema, problem);
  const { queues, blocks, layout, pageBlocks, operations } = asked;
  const pages = Math.floor(blocks / pageBlocks);
  const leastBlocks = layout === 'lists' ? (queues + 1) * pageBlocks : queues;
  if (blocks < leastBlocks)
    throw new InputError(`blocks must be at least ${leastBlocks} for ${queues} queues in ${layout}`);
  const state = new State();
  const lists = layout === 'lists' ? new LinkedListQueues(state, { ...asked, pages }) : undefined;
  const memory = lists ?? new RingQueues(state, queues, Math.floor(blocks / queues));
  const [owners, indices] = [state.int32(blocks), state.int32(blocks)];
  const addresses: number[] = [];
  let [held, mostBlocksHeld] = [0, 0];
  const result = exercise(
    {
      write(queue, index) {
        const address = memory.enqueue(queue);
        if (operations) addresses.push(address);
        if (address === NONE) return false;
        [owners[address], indices[address]] = [queue, index];
        mostBlocksHeld = Math.max(mostBlocksHeld, ++held);
        return true;
      },
      read(queue) {
        const address = memory.dequeue(queue);
        if (operations) addresses.push(address);
        held--;
        return address === NONE ? undefined : { queue: owners[address], index: indices[address] };
      },
      audit: () => lists && checkLists(lists.view()),
    },
    asked,
  );
  return { pointers: lists ? pages : 0, mostBlocksHeld, ...result, ...(operations && { addresses }) };
}

export const linkedListQueues: CatalogueEntry = {
  id: 'linked-list-queues',
  summary: 'FIFO queues that share one memory, through linked lists and a free list',
  guarantee: 'FIFO order and no leak, in constant time',
  source: MUTTER,
  roles: ['sizing'],
  example: 'heddle solve linked-list-queues examples/buffer/linked-list-queues.yaml',
  solve: (problem) => runQueueMemory(problem as z.input<typeof problemSchema>),
};
