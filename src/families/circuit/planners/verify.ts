import type { Schedule } from '../../../contract/schedule.js';
import { loadCounts, type MatrixInput } from '../../../kernels/matrix.js';
import { floorTimes } from '../../../kernels/ratio.js';
import { SparseMatrix } from '../../../kernels/sparse-matrix.js';
import { checkDisjoint, checkWorstCase } from '../checker-guarantees.js';
import { findViolations } from '../checker.js';
import { hasFreeCount, isProven, shortestWorstCase, worstCase } from './bounds.js';
import { toSetup, type PlannerOptions } from './planner.js';

const DISJOINT_PLANNERS = ['min', 'min-star', 'qlef', 'gopal'];

/**
 * Everything wrong with a schedule for this demand and fabric; nothing if it is sound. If the schedule names
 * a planner with a proven bound, it is held to that too.
 */
export function checkSchedule(demand: MatrixInput, schedule: Schedule, options: PlannerOptions): string[] {
  const setup = toSetup(options);
  const { ports, reconfigSlots, planes, switching, packetRate } = setup;
  const matrix = loadCounts(new SparseMatrix(ports), demand);
  const violations = findViolations(matrix.toDense(), schedule, {
    ports,
    reconfigSlots,
    planes,
    switching,
    frameSlots: options.frameSlots,
    tableDepth: options.tableDepth,
    packetCells: packetRate && floorTimes(schedule.makespan, packetRate),
  });

  const planner = schedule.algorithm.replace(/^less(-lp)?\+/, '');
  const batchSlots = setup.batchSlots ?? Math.max(1, Math.ceil(matrix.largestLineSum / planes));
  for (const plane of schedule.planes) {
    if (DISJOINT_PLANNERS.includes(planner) && 'configurations' in plane) {
      violations.push(...checkDisjoint(plane.configurations));
    }
    // After a split each part picks its own K, which the schedule does not record.
    if (!isProven(planner) || (hasFreeCount(planner) && planes > 1)) continue;
    const limit =
      setup.configurations === undefined
        ? shortestWorstCase(planner, setup, batchSlots)
        : worstCase(planner, ports, batchSlots, setup.configurations);
    violations.push(...checkWorstCase(plane, reconfigSlots, limit));
  }
  return violations;
}
