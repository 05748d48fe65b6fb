/** Fewer slow plans are a stall of the host or a change of traffic, which pass by themselves. */
const SLOW_PLANS_IN_A_ROW = 3;
/** A plan that takes less of a frame than this earns the next one more entries. */
const SHARE_WITH_ROOM = 0.75;
const LEAST_DEPTH = 2;

/** Keeps planning within a frame's time. That time grows with the table, so a slow host gets a shallower one. */
export class Pace {
  depth: number;
  /** Whether the last plan was held to less than the table allows. */
  isHurried = false;
  private slowPlans = 0;

  constructor(private readonly tableDepth: number) {
    this.depth = tableDepth;
  }

  /** The last plan had `lastDepth` entries, and took `planShare` of a frame. */
  adjust(planShare: number, lastDepth: number): void {
    this.slowPlans = planShare > 1 ? this.slowPlans + 1 : 0;
    if (this.slowPlans >= SLOW_PLANS_IN_A_ROW)
      this.depth = Math.max(
        LEAST_DEPTH,
        Math.floor(Math.min(this.depth, lastDepth) / Math.max(1.5, planShare)),
      );
    else if (planShare < SHARE_WITH_ROOM) this.depth += Math.ceil(this.depth / 8);
    this.depth = Math.min(this.depth, this.tableDepth);
    this.isHurried = this.depth < this.tableDepth && this.depth <= lastDepth;
  }
}
