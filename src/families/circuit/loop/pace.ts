/** A shorter run of slow plans is a stall of the host or a change of traffic, which passes by itself. */
const RUN_OF_PLANS = 6;
/** A plan that takes less of a frame than this earns the next one more entries. */
const SHARE_WITH_ROOM = 0.75;
const LEAST_DEPTH = 2;

/** Keeps planning within a frame's time. That time grows with the table, so a slow host gets a shallower one. */
export class Pace {
  depth: number;
  /** Whether the last plan was held to less than the table allows. */
  isHurried = false;
  private slowShares: number[] = [];
  private plansInTime = RUN_OF_PLANS;

  constructor(private readonly tableDepth: number) {
    this.depth = tableDepth;
  }

  /** Whether a run of plans has been in time, so that the lead can absorb a slow one. */
  get hasRoom(): boolean {
    return this.plansInTime >= RUN_OF_PLANS;
  }

  /** The last plan had `lastDepth` entries, and took `planShare` of a frame. */
  adjust(planShare: number, lastDepth: number): void {
    const isSlow = planShare > 1;
    this.plansInTime = isSlow ? 0 : this.plansInTime + 1;
    this.slowShares = isSlow ? [planShare, ...this.slowShares.slice(0, RUN_OF_PLANS - 1)] : [];
    if (this.slowShares.length === RUN_OF_PLANS) {
      // The quickest of the run, since a stall is no fault of the table.
      const excess = Math.max(1.5, Math.min(...this.slowShares));
      this.depth = Math.max(LEAST_DEPTH, Math.floor(Math.min(this.depth, lastDepth) / excess));
    } else if (planShare < SHARE_WITH_ROOM) {
      this.depth = Math.min(this.tableDepth, this.depth + Math.ceil(this.depth / 8));
    }
    this.isHurried = this.depth < this.tableDepth && this.depth <= lastDepth;
  }
}
