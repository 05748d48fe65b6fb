import type { Description } from '../../../contract/catalogue.js';
import type { Configuration, Plane, Switching } from '../../../contract/schedule.js';
import { toList } from '../../../kernels/arrays.js';
import { InputError, UnmetError } from '../../../kernels/errors.js';
import type { Ratio } from '../../../kernels/ratio.js';
import type { SparseMatrix } from '../../../kernels/sparse-matrix.js';

/** A planner's options, validated and with their defaults filled in. */
export interface Setup {
  readonly ports: number;
  readonly reconfigSlots: number;
  readonly planes: number;
  readonly switching: Switching;
  /** Infinity when the schedule must cover all the demand. */
  readonly frameSlots: number;
  /** The most configurations that a plane's table holds, or Infinity. */
  readonly tableDepth: number;
  readonly batchSlots?: number | undefined;
  readonly configurations?: number | undefined;
  readonly packetRate?: Ratio | undefined;
  readonly seed: number;
  /** The caller has other plans to choose from and little time, so `auto` tries each construction once. */
  readonly isDraft?: boolean | undefined;
  /** What an algorithm that is a path stands for. */
  readonly userPlan?: PlanFabric | undefined;
}

/** Plans one plane. With several planes, a `SplitPolicy` goes first. */
export interface PlanePolicy extends Description {
  readonly kind: 'plane';
  /** The fabrics that can run its schedules. Default: all. */
  readonly runsOn?: readonly Switching[];
  create(setup: Setup): (demand: SparseMatrix) => Plane;
}

/** Shares the demand among the planes. The parts stay valid until the next call. */
export interface SplitPolicy extends Description {
  readonly kind: 'split';
  create(setup: Setup): (demand: SparseMatrix) => SparseMatrix[];
}

/** `ages` says, row by row, how long each queue has waited. */
export type PlanFabric = (demand: SparseMatrix, ages?: Float64Array) => Plane[];

/** Plans all the planes together. */
export interface FabricPolicy extends Description {
  readonly kind: 'fabric';
  create(setup: Setup): PlanFabric;
}

export type Policy = PlanePolicy | SplitPolicy | FabricPolicy;

/** Keeps a schedule within about 130 MB. */
const MAX_SCHEDULE_ENTRIES = 2 ** 24;

export function append(configurations: Configuration[], slots: number, outputs: Int32Array): void {
  if ((configurations.length + 1) * outputs.length > MAX_SCHEDULE_ENTRIES) {
    throw new UnmetError(
      `this schedule needs over ${configurations.length} configurations, the limit at ${outputs.length} ports; ` +
        'choose an algorithm that uses fewer, such as auto',
    );
  }
  configurations.push({ slots, outputs: toList(outputs) });
}

/** The batch length T of the guaranteed planners: the one given, else the least that admits the demand. */
export function batchOf({ batchSlots }: Setup, demand: SparseMatrix): number {
  if (batchSlots === undefined) return Math.max(1, demand.largestLineSum);
  if (demand.largestLineSum <= batchSlots) return batchSlots;
  throw new InputError(
    `the demand is not admissible: a line sums to ${demand.largestLineSum} cells, over the batch of ${batchSlots} slots`,
  );
}
