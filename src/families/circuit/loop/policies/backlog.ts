import { createScheduler } from '../../planners/planner.js';
import { setupOf, type LoopContext, type LoopPolicy } from '../policy.js';

/** The planner gets the reported cells that are not yet promised, and its schedule runs unchanged. */
export function backlog(context: LoopContext): LoopPolicy {
  const schedule = createScheduler(context.algorithm, setupOf(context));
  return { plan: ({ waiting }) => schedule(waiting, context.ledger.waitedFrames) };
}
