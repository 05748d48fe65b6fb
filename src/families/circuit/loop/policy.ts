import type { RoutingShape } from '../../../contract/limits.js';
import type { QueueLedger } from '../../../contract/queue-ledger.js';
import { ratio } from '../../../kernels/ratio.js';
import type { SparseMatrix } from '../../../kernels/sparse-matrix.js';
import type { Table } from '../checker.js';
import type { CircuitBoard } from '../part.js';
import type { PlanFabric, Setup } from '../planners/policy.js';
import type { Guarantees } from './commissioning.js';

/** What a policy is made for. Its board is the planned one, whose cell may be a block of `unitCells`. */
export interface LoopContext {
  readonly board: CircuitBoard;
  readonly algorithm: string;
  readonly userPlan?: PlanFabric | undefined;
  readonly guarantees: Guarantees;
  readonly unitCells: number;
  /** In the board's own cells. */
  readonly ledger: QueueLedger;
  readonly routing?: RoutingShape | undefined;
}

export interface FrameToPlan {
  readonly frame: number;
  /** The reported cells that no earlier program carries. */
  readonly waiting: SparseMatrix;
  /** The ports that are being taken out of service, whose new cells are not to be planned. */
  readonly draining: readonly number[];
  /** The last plan's time over a frame's. */
  readonly lastPlanShare: number;
}

export interface FramePlan extends Table {
  /** The planner behind it. */
  readonly algorithm: string;
  /** Whether it was cut short because planning has been too slow. */
  readonly isHurried?: boolean;
}

/** Decides what a circuit fabric does in each frame. */
export interface LoopPolicy {
  plan(next: FrameToPlan): FramePlan;
}

export function setupOf({ board, guarantees, userPlan }: LoopContext): Setup {
  const { ports, reconfigSlots, planes, switching, frameSlots, packetCells } = board;
  const packetRate = packetCells > 0 ? ratio(packetCells, frameSlots) : undefined;
  return {
    ports,
    reconfigSlots,
    planes,
    switching,
    frameSlots,
    tableDepth: guarantees.tableDepth,
    packetRate,
    seed: 1,
    userPlan,
  };
}
