import { FairShare } from '../../kernels/fair-share.js';
import { ratio } from '../../kernels/ratio.js';
import { SparseMatrix } from '../../kernels/sparse-matrix.js';
import type { Terms } from './commissioning.js';
import type { CircuitBoard } from './fabric.js';
import { createScheduler, type Scheduler } from './planner.js';
import { oldestLinks } from './policies/stable-match.js';
import type { Setup } from './policy.js';
import type { Plane, Schedule } from './schedule.js';
import { Thinning } from './thinning.js';

/** How the budget of an overloaded line moves after a part that fitted, and after one that did not. */
const BUDGET_GROWTH = 1.005;
const BUDGET_CUT = 0.97;
const TRIES_A_FRAME = 2;
/** The share of a frame kept for the longest-waiting queues when no planner is proven to fit. */
const RESERVED_SHARE = 1 / 32;
/** The share of a line that a hurried plan tries to fill, at first and at least. */
const HASTY_SHARE = 0.85;

/** How the loop is keeping up. */
export interface Pace {
  /** The last plan's time over a frame's. */
  readonly lastPlanShare: number;
  /** Whether a frame between the report and this one has no program. */
  readonly hasMissed: boolean;
}

/** Decides what goes into a frame, and by which planner, so that the result always fits. */
export class Admission {
  private readonly preferred: Scheduler;
  private readonly proven: { readonly plan: Scheduler; readonly cells: number } | undefined;
  private readonly besideReserve: Scheduler | undefined;
  private readonly reservedSlots: number;
  private readonly fairShare: FairShare;
  private readonly thinning: Thinning;
  private readonly part: SparseMatrix;
  private budgetCells: number;
  private hastyShare = HASTY_SHARE;

  constructor(
    private readonly board: CircuitBoard,
    algorithm: string,
    { tableDepth, proven }: Terms,
  ) {
    const { ports, reconfigSlots, planes, switching, frameSlots, packetCells } = board;
    const packetRate = packetCells > 0 ? ratio(packetCells, frameSlots) : undefined;
    const setup: Setup = {
      ports,
      reconfigSlots,
      planes,
      switching,
      frameSlots,
      tableDepth,
      packetRate,
      seed: 1,
    };
    this.preferred = createScheduler(algorithm, setup);
    this.reservedSlots = Math.min(frameSlots - reconfigSlots, Math.ceil(frameSlots * RESERVED_SHARE));
    // Fewer cells than queues could leave one with no share, so such a bound cannot rule out starvation.
    if (proven && proven.cells >= ports) {
      this.proven = { plan: createScheduler(proven.planner, setup), cells: proven.cells };
    } else {
      const shortened = {
        frameSlots: frameSlots - reconfigSlots - this.reservedSlots,
        tableDepth: tableDepth - 1,
      };
      this.besideReserve = createScheduler(algorithm, { ...setup, ...shortened });
    }
    this.fairShare = new FairShare(ports);
    this.thinning = new Thinning(ports);
    this.part = new SparseMatrix(ports);
    this.budgetCells = this.capacityCells;
  }

  /** Whether planning has been too slow for the frame, and takes short cuts. */
  get isHurried(): boolean {
    return this.thinning.isActive;
  }

  private get capacityCells(): number {
    const { planes, frameSlots, reconfigSlots, packetCells } = this.board;
    return planes * (frameSlots - reconfigSlots) + packetCells;
  }

  /** The schedule's own counts of served and unserved cells are of the part that was admitted. */
  plan(demand: SparseMatrix, waitedFrames: Float64Array, frame: number, pace: Pace): Schedule {
    const { proven, thinning } = this;
    thinning.adjust(pace.lastPlanShare, demand);
    if (pace.hasMissed && !thinning.isActive && demand.largestLineSum > this.hastyCells(demand))
      thinning.foresee(demand);
    if (thinning.isActive) return this.planInHaste(demand, waitedFrames, frame);
    if (demand.largestLineSum <= this.capacityCells) {
      const whole = this.preferred(demand, waitedFrames);
      if (whole.unserved === 0) return this.servedWhole(demand, whole);
    }
    if (!proven) return this.planBestEffort(demand, waitedFrames, frame);
    if (demand.largestLineSum <= proven.cells) return proven.plan(demand);

    // The preferred planner usually carries more than is proven. Feel for how much, from frame to frame.
    this.budgetCells = Math.min(this.budgetCells, demand.largestLineSum * BUDGET_CUT);
    for (let tries = 0; tries < TRIES_A_FRAME && this.budgetCells > proven.cells; tries++) {
      const schedule = this.preferred(this.admit(demand, this.budgetCells, frame), waitedFrames);
      if (schedule.unserved === 0) {
        this.budgetCells = Math.min(this.capacityCells, this.budgetCells * BUDGET_GROWTH);
        return schedule;
      }
      this.budgetCells *= BUDGET_CUT;
    }
    this.budgetCells = Math.max(this.budgetCells, proven.cells * BUDGET_GROWTH);
    return proven.plan(this.admit(demand, proven.cells, frame));
  }

  /** One try, at a part small enough to be planned quickly and likely to fit. */
  private planInHaste(demand: SparseMatrix, waitedFrames: Float64Array, frame: number): Schedule {
    const thin = this.thinning.apply(demand, waitedFrames);
    const budgetCells = this.hastyCells(thin);
    const part = thin.largestLineSum <= budgetCells ? thin : this.admit(thin, budgetCells, frame);
    const schedule = this.preferred(part, waitedFrames);
    const fits = schedule.unserved === 0;
    if (part === demand && fits) return this.servedWhole(demand, schedule);
    this.hastyShare = Math.max(
      HASTY_SHARE,
      Math.min(1, this.hastyShare * (fits ? BUDGET_GROWTH : BUDGET_CUT)),
    );
    return schedule;
  }

  private hastyCells({ largestLineCount }: SparseMatrix): number {
    const setUps = (largestLineCount + this.board.planes) * this.board.reconfigSlots;
    return Math.max(this.capacityCells / 2, this.hastyShare * (this.capacityCells - setUps));
  }

  private servedWhole(demand: SparseMatrix, schedule: Schedule): Schedule {
    this.thinning.end(demand);
    this.hastyShare = HASTY_SHARE;
    return schedule;
  }

  private admit(demand: SparseMatrix, budgetCells: number, frame: number): SparseMatrix {
    return this.fairShare.admit(demand, Math.floor(budgetCells), frame, this.part);
  }

  /** The planner fills most of the frame from a fair part. The rest goes to the queues that waited longest. */
  private planBestEffort(demand: SparseMatrix, waitedFrames: Float64Array, frame: number): Schedule {
    const { ports, frameSlots } = this.board;
    const { part, reservedSlots: slots } = this;
    part.clear();
    for (let entry = 0; entry < demand.count; entry++) {
      const [input, output] = [demand.row[entry], demand.column[entry]];
      part.push(input, output, 1 + waitedFrames[input * ports + output]);
    }
    const oldest = oldestLinks(part.finish(), 1);
    const plan = this.besideReserve ?? this.preferred;
    const schedule = plan(this.admit(demand, this.capacityCells, frame), waitedFrames);

    const first: Plane = schedule.planes[0];
    if ('circuits' in first) {
      for (const [input, output] of oldest)
        first.circuits.push({ input, output, start: frameSlots - slots, slots });
    } else {
      const outputs = new Array<number>(ports).fill(-1);
      for (const [input, output] of oldest) outputs[input] = output;
      first.configurations.push({ slots, outputs });
    }
    return schedule;
  }
}
