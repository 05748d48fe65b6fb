import { atLeast } from '../../kernels/arrays.js';
import { Ranking } from '../../kernels/ranking.js';
import { SparseMatrix } from '../../kernels/sparse-matrix.js';

/** One slow plan is a stall of the host, which thinning would not have helped. */
const SLOW_PLANS_IN_A_ROW = 3;
const LEAST_ENTRIES = 2;
/** A plan that takes less of a frame than this earns the next one more entries. */
const SHARE_WITH_ROOM = 0.7;
/** Feeling for the part of an overload that fits takes at least this many times as long as a usual plan. */
const OVERLOAD_COST = 8;

/**
 * Keeps planning within a frame's time. Missed frames leave a dense backlog, which takes longer to plan, which
 * misses more frames. So while plans are too slow, each line offers the planner only its most pressing few queues.
 */
export class Thinning {
  private mostEntries = Infinity;
  private slowPlans = 0;
  private lastShare = 0;
  /** The lesser of the last two plans' shares of a frame, which one stall does not move. */
  private usualShare = 0;
  /** In the fullest line of the last demand that was served whole. */
  private usualEntries = Infinity;
  private readonly thin: SparseMatrix;
  private readonly ranking = new Ranking();
  private readonly lineEntries: Int32Array;
  private urgency = new Float64Array(0);

  constructor(private readonly ports: number) {
    this.thin = new SparseMatrix(ports);
    this.lineEntries = new Int32Array(2 * ports);
  }

  get isActive(): boolean {
    return this.mostEntries < Infinity;
  }

  /** `planShare` is the last plan's time over a frame's. */
  adjust(planShare: number, demand: SparseMatrix): void {
    [this.usualShare, this.lastShare] = [Math.min(this.lastShare, planShare), planShare];
    this.slowPlans = planShare > 1 ? this.slowPlans + 1 : 0;
    if (this.slowPlans >= (this.isActive ? 2 : SLOW_PLANS_IN_A_ROW)) {
      const tried = Math.min(this.mostEntries, demand.largestLineCount);
      this.mostEntries = Math.max(LEAST_ENTRIES, Math.floor(tried / Math.max(1.5, planShare)));
    } else if (planShare < SHARE_WITH_ROOM) {
      this.mostEntries += Math.ceil(this.mostEntries / 8);
    }
  }

  /** Starts at once for a backlog that missed frames have left, if the careful way with it would miss more. */
  foresee(backlog: SparseMatrix): void {
    if (this.usualShare * OVERLOAD_COST <= 1) return;
    this.mostEntries = Math.max(LEAST_ENTRIES, Math.min(this.usualEntries, backlog.largestLineCount));
  }

  /** Back to whole demands, since this one was served whole. */
  end(demand: SparseMatrix): void {
    this.mostEntries = Infinity;
    this.usualEntries = demand.largestLineCount;
  }

  /** A queue's urgency grows with its wait as well as its length, so none is left out for ever. */
  apply(demand: SparseMatrix, waitedFrames: Float64Array): SparseMatrix {
    const { ports, thin, lineEntries, mostEntries } = this;
    const { count, row, column, value } = demand;
    if (demand.largestLineCount <= mostEntries) return demand;
    const urgency = (this.urgency = atLeast(this.urgency, count));
    for (let entry = 0; entry < count; entry++)
      urgency[entry] = value[entry] * (1 + waitedFrames[row[entry] * ports + column[entry]]) ** 2;
    const order = this.ranking.descending(urgency, count);
    lineEntries.fill(0);
    for (let rank = 0; rank < count; rank++) {
      const entry = order[rank];
      if (lineEntries[row[entry]] === mostEntries || lineEntries[ports + column[entry]] === mostEntries) {
        urgency[entry] = 0;
        continue;
      }
      lineEntries[row[entry]]++;
      lineEntries[ports + column[entry]]++;
    }
    thin.clear();
    for (let entry = 0; entry < count; entry++)
      if (urgency[entry] > 0) thin.push(row[entry], column[entry], value[entry]);
    return thin.finish();
  }
}
