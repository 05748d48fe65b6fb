import type { Schedule } from '../../../../contract/schedule.js';
import { FairShare } from '../../../../kernels/fair-share.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { createScheduler, type Scheduler } from '../../planners/planner.js';
import { oldestLinks } from '../../planners/policies/stable-match.js';
import { setupOf, type FrameToPlan, type LoopContext, type LoopPolicy } from '../policy.js';

/** How the budget of an overloaded line moves after a part that fitted, and after one that did not. */
const BUDGET_GROWTH = 1.005;
const BUDGET_CUT = 0.97;
const TRIES_A_FRAME = 2;
/** The share of a frame kept for the longest-waiting queues when no planner is proven to fit. */
const RESERVED_SHARE = 1 / 32;

/** Serves the reported cells, or a max-min fair part of them in every frame, however many set-ups that takes. */
export class Fair implements LoopPolicy {
  private readonly preferred: Scheduler;
  private readonly proven: { readonly plan: Scheduler; readonly cells: number } | undefined;
  private readonly besideReserve: Scheduler | undefined;
  private readonly reservedSlots: number;
  private readonly capacityCells: number;
  private readonly fairShare: FairShare;
  private readonly part: SparseMatrix;
  private budgetCells: number;

  constructor(private readonly context: LoopContext) {
    const { board, algorithm, guarantees } = context;
    const { ports, reconfigSlots, planes, frameSlots, packetCells } = board;
    const setup = setupOf(context);
    this.preferred = createScheduler(algorithm, setup);
    this.reservedSlots = Math.min(frameSlots - reconfigSlots, Math.ceil(frameSlots * RESERVED_SHARE));
    // Fewer cells than queues could leave one with no share, so such a bound cannot rule out starvation.
    if (guarantees.proven && guarantees.proven.cells >= ports) {
      this.proven = {
        plan: createScheduler(guarantees.proven.planner, setup),
        cells: guarantees.proven.cells,
      };
    } else {
      const shortened = {
        frameSlots: frameSlots - reconfigSlots - this.reservedSlots,
        tableDepth: guarantees.tableDepth - 1,
      };
      this.besideReserve = createScheduler(algorithm, { ...setup, ...shortened });
    }
    this.fairShare = new FairShare(ports);
    this.part = new SparseMatrix(ports);
    this.budgetCells = this.capacityCells = planes * (frameSlots - reconfigSlots) + packetCells;
  }

  plan({ frame, waiting }: FrameToPlan): Schedule {
    const { proven } = this;
    const { waitedFrames } = this.context.ledger;
    if (waiting.largestLineSum <= this.capacityCells) {
      const whole = this.preferred(waiting, waitedFrames);
      if (whole.unserved === 0) return whole;
    }
    if (!proven) return this.planBestEffort(waiting, frame);
    if (waiting.largestLineSum <= proven.cells) return proven.plan(waiting);

    // The preferred planner usually carries more than is proven. Feel for how much, from frame to frame.
    this.budgetCells = Math.min(this.budgetCells, waiting.largestLineSum * BUDGET_CUT);
    for (let tries = 0; tries < TRIES_A_FRAME && this.budgetCells > proven.cells; tries++) {
      const schedule = this.preferred(this.admit(waiting, this.budgetCells, frame), waitedFrames);
      if (schedule.unserved === 0) {
        this.budgetCells = Math.min(this.capacityCells, this.budgetCells * BUDGET_GROWTH);
        return schedule;
      }
      this.budgetCells *= BUDGET_CUT;
    }
    this.budgetCells = Math.max(this.budgetCells, proven.cells * BUDGET_GROWTH);
    return proven.plan(this.admit(waiting, proven.cells, frame));
  }

  private admit(waiting: SparseMatrix, budgetCells: number, frame: number): SparseMatrix {
    return this.fairShare.admit(waiting, Math.floor(budgetCells), frame, this.part);
  }

  /** The planner fills most of the frame from a fair part. The rest goes to the queues that waited longest. */
  private planBestEffort(waiting: SparseMatrix, frame: number): Schedule {
    const { board, ledger } = this.context;
    const { ports, frameSlots } = board;
    const { part, reservedSlots: slots } = this;
    part.clear();
    for (let entry = 0; entry < waiting.count; entry++) {
      const [input, output] = [waiting.row[entry], waiting.column[entry]];
      part.push(input, output, 1 + ledger.waitAt(frame, input * ports + output));
    }
    const oldest = oldestLinks(part.finish(), 1);
    const plan = this.besideReserve ?? this.preferred;
    const schedule = plan(this.admit(waiting, this.capacityCells, frame), ledger.waitedFrames);

    const first = schedule.planes[0];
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
