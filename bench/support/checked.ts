import { checkSchedule, type MatrixInput, type PlannerOptions, type Schedule } from '#dist/index.js';

export const EPOCH_SLOTS = 100_000;

/** No figure counts unless its schedule passes the checker. */
export function checked(demand: MatrixInput, schedule: Schedule, options: PlannerOptions): Schedule {
  const violation = checkSchedule(demand, schedule, options).at(0);
  if (violation !== undefined)
    throw new Error(`${schedule.algorithm} with ${JSON.stringify(options)}: ${violation}`);
  return schedule;
}
