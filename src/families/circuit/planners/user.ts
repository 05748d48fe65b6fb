// A user's planner. Nothing that it returns is trusted.
import { z } from 'zod';
import type { OpenPlanner } from '../../../contract/limits.js';
import { parseProblem } from '../../../contract/problem.js';
import type { Plane } from '../../../contract/schedule.js';
import { InputError, messageOf, UnmetError } from '../../../kernels/errors.js';
import { MAX_PORTS } from '../../../kernels/matrix.js';
import { inspectTable, type FabricRules } from '../checker.js';
import { MAX_PLANES } from '../part.js';
import type { PlanFabric } from './policy.js';

/** Its message names the planner. */
export class PlannerFailure extends UnmetError {}

export interface UserPlanner {
  readonly plan: PlanFabric;
  close(): void;
}

const MOST_ENTRIES = 2 ** 20;

/** A list or a typed array. Its length is judged first, since a sparse one can be of any. */
function listOf<Item>(item: z.ZodType<Item>, most: number): z.ZodType<Item[]> {
  return z
    .custom<ArrayLike<unknown>>((list) => Array.isArray(list) || ArrayBuffer.isView(list), {
      error: 'expected a list',
    })
    .refine(({ length }) => length <= most, { error: `may have ${most} items at most` })
    .transform((list) => Array.from(list))
    .pipe(z.array(item));
}

const number = z.number();
const RESULT = z.object({
  planes: listOf(
    z
      .object({
        configurations: listOf(
          z.object({ slots: number, outputs: listOf(number, MAX_PORTS) }),
          MOST_ENTRIES,
        ).optional(),
        circuits: listOf(
          z.object({ input: number, output: number, start: number, slots: number }),
          MOST_ENTRIES,
        ).optional(),
      })
      .refine(({ configurations, circuits }) => !configurations !== !circuits, {
        error: 'needs either configurations or circuits',
      })
      .transform(({ configurations, circuits = [] }): Plane =>
        configurations ? { configurations } : { circuits },
      ),
    MAX_PLANES,
  ),
});

/** Each of its schedules must pass the checker under these rules. This and `plan` throw a PlannerFailure. */
export function openUserPlanner(
  open: OpenPlanner,
  path: string,
  options: FabricRules,
  rules: FabricRules,
  timeoutMs: number,
): UserPlanner {
  function naming<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      const cause =
        error instanceof InputError ? `its result is malformed: ${error.message}` : messageOf(error);
      throw new PlannerFailure(`the planner ${path} failed: ${cause}`);
    }
  }
  const thread = naming(() => open(path, options, timeoutMs));
  return {
    close: () => {
      thread.close();
    },
    plan: (demand) =>
      naming(() => {
        const table = parseProblem(RESULT, thread.plan(demand.toDense()));
        const violation = inspectTable(table, rules).violations.at(0);
        if (violation !== undefined) throw new UnmetError(`its schedule failed the check: ${violation}`);
        return table.planes;
      }),
  };
}
