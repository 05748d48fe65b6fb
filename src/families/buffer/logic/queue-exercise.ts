import { z } from 'zod';
import { integer } from '../../../contract/problem.js';
import { InputError } from '../../../kernels/errors.js';
import { Random } from '../../../kernels/random.js';
import { FifoOracle, type Block } from '../checker-memories.js';

const queue = z.int().min(0);

/** The keys of a problem that say what to do with a memory of queues. */
export const exerciseKeys = {
  operations: z
    .array(
      z.union([z.strictObject({ write: queue }), z.strictObject({ read: queue })], {
        error: 'expected { write: queue } or { read: queue }',
      }),
    )
    .max(100_000)
    .optional(),
  /** Without `operations`, this many are drawn at random. */
  steps: integer(1, 100_000).default(10_000),
  seed: z.uint32().default(1),
};

export type Exercise = z.output<z.ZodObject<typeof exerciseKeys>> & { readonly queues: number };

export interface Exercised {
  /** False if it is refused. */
  write(queue: number, index: number): boolean;
  read(queue: number): Block | undefined;
  /** What is wrong with its tables. */
  audit(lengthOf: (queue: number) => number): string | undefined;
}

export interface ExerciseResult {
  readonly accepted: number;
  readonly refused: number;
  readonly delivered: number;
  readonly violation: string | null;
}

/** An audit walks the whole memory, so a run has only this many. */
const AUDITS = 16;
const PHASE_STEPS = 1000;

/** Runs writes and reads beside plain FIFOs. Random ones fill and drain by turns, and favour the low queues. */
export function exercise(
  memory: Exercised,
  { queues, operations, steps: drawn, seed }: Exercise,
): ExerciseResult {
  const [oracle, random, steps] = [new FifoOracle(queues), new Random(seed), operations?.length ?? drawn];
  const draw = (step: number): { write: number } | { read: number } => {
    const chosen = random.below(1 + random.below(queues));
    const readShare = Math.floor(step / PHASE_STEPS) % 2 === 0 ? 0.3 : 0.7;
    return random.unit() < readShare && oracle.lengthOf(chosen) > 0 ? { read: chosen } : { write: chosen };
  };
  const counts = { accepted: 0, refused: 0, delivered: 0 };
  for (let step = 0; step < steps; step++) {
    const operation = operations?.[step] ?? draw(step);
    const chosen = 'write' in operation ? operation.write : operation.read;
    if (chosen >= queues) throw new InputError(`operation ${step}: there is no queue ${chosen}`);
    let wrong;
    if ('read' in operation) {
      if (oracle.lengthOf(chosen) === 0) throw new InputError(`operation ${step}: queue ${chosen} is empty`);
      wrong = oracle.checkRead(chosen, memory.read(chosen));
      counts.delivered++;
    } else if (memory.write(chosen, oracle.nextIndex(chosen))) {
      oracle.accept(chosen);
      counts.accepted++;
    } else counts.refused++;
    if ((steps - 1 - step) % Math.ceil(steps / AUDITS) === 0)
      wrong ??= memory.audit((each) => oracle.lengthOf(each));
    if (wrong !== undefined) return { ...counts, violation: `operation ${step}: ${wrong}` };
  }
  return { ...counts, violation: null };
}
