import type { OpenPlanner } from '../../../contract/limits.js';
import { SWITCHING_MODES, type Schedule, type Switching } from '../../../contract/schedule.js';
import { InputError, quote, requireInteger } from '../../../kernels/errors.js';
import { loadCounts, MAX_LINE_SUM, MAX_PORTS, type MatrixInput } from '../../../kernels/matrix.js';
import { requireRatio } from '../../../kernels/ratio.js';
import { SparseMatrix } from '../../../kernels/sparse-matrix.js';
import { MAX_PLANES, MAX_TABLE_DEPTH } from '../part.js';
import { cutAt, cutToDepth, makespanOf } from '../timeline.js';
import { createAlgorithm } from './algorithms.js';
import { lowerBound } from './bounds.js';
import { createHybridStop } from './policies/hybrid-stop.js';
import type { Setup } from './policy.js';
import { Remainder } from './remainder.js';
import { openUserPlanner } from './user.js';

export const MAX_RECONFIG_SLOTS = 2 ** 31;

export interface PlannerOptions {
  /** 1 to 1,024. */
  ports: number;
  /** The slots that one set-up takes. Every configuration or circuit pays one, the first included. */
  reconfigSlots: number;
  /** Parallel switches, 1 to 64. Default 1. */
  planes?: number | undefined;
  /** Default `simultaneous`. */
  switching?: Switching | undefined;
  /** End inside a frame of this length and serve as much as possible. Default: cover all the demand. */
  frameSlots?: number | undefined;
  /** With `frameSlots`: the most configurations in a plane, or circuits from an input. Default: any number. */
  tableDepth?: number | undefined;
  /** An id from the catalogue, or a split and a planner such as `less+bff`. Default `auto`. */
  algorithm?: string | undefined;
  /** The T of the guaranteed planners, which refuse a line that sums to more. Default: the largest line sum. */
  batchSlots?: number | undefined;
  /** The K of `adaptive` and `srf`. Default: the one whose worst case ends soonest. */
  configurations?: number | undefined;
  /** Cells a slot that a packet switch beside the circuits carries for each port, such as 0.1 or '1/10'. */
  packetRate?: number | string | undefined;
  /** For the order in which `less` takes the entries. Default 1. */
  seed?: number | undefined;
}

export interface Planner {
  /** The same options and demand always give the same schedule. The demand is not changed. */
  plan(demand: MatrixInput): Schedule;
}

export function createPlanner(options: PlannerOptions): Planner {
  const setup = toSetup(options);
  const { algorithm = 'auto' } = options;
  if (typeof algorithm !== 'string')
    throw new InputError(`algorithm must be a name, not ${quote(algorithm)}`);
  const schedule = createScheduler(algorithm, setup);
  const matrix = new SparseMatrix(setup.ports);
  return { plan: (demand) => schedule(loadCounts(matrix, demand)) };
}

export type Scheduler = (demand: SparseMatrix, ages?: Float64Array) => Schedule;

/** The planner behind `createPlanner`, for callers whose matrices are already valid. */
export function createScheduler(algorithm: string, setup: Setup): Scheduler {
  const { ports, reconfigSlots, frameSlots, tableDepth, packetRate } = setup;
  const plan = createAlgorithm(algorithm, setup);
  const stop = packetRate && createHybridStop(setup, packetRate);
  const remainder = new Remainder(ports);
  return (demand, ages) => {
    const whole = plan(demand, ages).map((plane) =>
      cutToDepth(cutAt(plane, frameSlots, reconfigSlots), tableDepth, ports),
    );
    const hybrid = stop?.(demand, whole);
    const planes = hybrid?.planes ?? whole;
    const byPacket = hybrid?.packetGrants.reduce((total, { cells }) => total + cells, 0) ?? 0;
    const unserved = remainder.after(demand, planes).total - byPacket;
    return {
      algorithm,
      ports,
      makespan: hybrid?.stopSlot ?? makespanOf(planes, reconfigSlots),
      lowerBound: lowerBound(demand, reconfigSlots, setup.planes),
      served: demand.total - unserved,
      unserved,
      planes,
      ...(hybrid && { packetGrants: hybrid.packetGrants }),
    };
  };
}

export function toSetup(options: PlannerOptions): Setup {
  const { switching = 'simultaneous' } = options;
  if (!SWITCHING_MODES.includes(switching)) {
    throw new InputError(`switching must be one of ${SWITCHING_MODES.join(', ')}, not ${quote(switching)}`);
  }
  if (options.tableDepth !== undefined && options.frameSlots === undefined)
    throw new InputError('tableDepth needs frameSlots, since a limited table may not cover the demand');
  const optional = (
    name: 'frameSlots' | 'tableDepth' | 'batchSlots' | 'configurations',
    most: number,
  ): number | undefined =>
    options[name] === undefined ? undefined : requireInteger(name, options[name], 1, most);
  return {
    ports: requireInteger('ports', options.ports, 1, MAX_PORTS),
    reconfigSlots: requireInteger('reconfigSlots', options.reconfigSlots, 0, MAX_RECONFIG_SLOTS),
    planes: requireInteger('planes', options.planes ?? 1, 1, MAX_PLANES),
    switching,
    frameSlots: optional('frameSlots', 2 ** 48) ?? Infinity,
    tableDepth: optional('tableDepth', MAX_TABLE_DEPTH) ?? Infinity,
    batchSlots: optional('batchSlots', MAX_LINE_SUM),
    configurations: optional('configurations', MAX_PORTS ** 2),
    packetRate: options.packetRate === undefined ? undefined : requireRatio('packetRate', options.packetRate),
    seed: requireInteger('seed', options.seed ?? 1, 0, 2 ** 32 - 1),
  };
}

/** The same with a user's planner, whose schedules must end inside the frame by themselves. */
export function createUserPlanner(
  open: OpenPlanner,
  path: string,
  options: PlannerOptions,
  timeoutMs: number,
): Planner {
  const setup = toSetup(options);
  const { ports, reconfigSlots, planes, switching } = setup;
  const rules = { ports, reconfigSlots, planes, switching, frameSlots: options.frameSlots };
  const { plan: userPlan } = openUserPlanner(open, path, rules, rules, timeoutMs);
  const schedule = createScheduler(path, { ...setup, userPlan });
  return { plan: (demand) => schedule(loadCounts(new SparseMatrix(ports), demand)) };
}
