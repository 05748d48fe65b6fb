import { quantile } from '../../../kernels/arrays.js';
import type { EpochPlan, PlanningStep } from './epoch-planner.js';
import type { ChassisCounts } from './messages.js';

export const TARGET_MICROSECONDS = 50_000;
const KEPT = 1000;

/** One change of epoch, from the latest event that it answered. */
export interface Recovery extends Pick<
  EpochPlan,
  'cards' | 'switchesNeeded' | 'method' | 'form' | 'mirrorsMoved'
> {
  readonly epoch: number;
  readonly bytes: number;
  /**
   * In microseconds. The host times its own four; the board's clock gives the others. `link` is what is left of
   * the time to the commit: the report, its turn at the planner, and the push.
   */
  readonly steps: Record<PlanningStep | 'link' | 'boundary' | 'settling', number>;
  readonly eventToCommitUs: number;
  readonly totalUs: number;
  /** From the first event that cut the last epoch, which may be long before the latest. */
  readonly outageUs: number;
}

/** The recoveries that this host has seen through. */
export class Recoveries {
  last: Recovery | undefined;
  private count = 0;
  private readonly commitsUs: number[] = [];
  private figuresOfLast: Record<string, number | string> = {};

  add(plan: EpochPlan, hostUs: Record<PlanningStep, number>, board: ChassisCounts): void {
    const { number, bytes, cards, switchesNeeded, method, form } = plan;
    const { eventToCommitUs, commitToApplyUs, applyToLiveUs, outageUs, mirrorsMoved } = board;
    const link = Math.max(0, eventToCommitUs - Object.values(hostUs).reduce((a, b) => a + b));
    const steps = { ...hostUs, link, boundary: commitToApplyUs, settling: applyToLiveUs };
    // The first epoch after a boot answers no event.
    const totalUs = eventToCommitUs && eventToCommitUs + commitToApplyUs + applyToLiveUs;
    const described = {
      epoch: number,
      bytes: bytes.length,
      cards,
      switchesNeeded,
      method,
      form,
      mirrorsMoved,
    };
    this.last = { ...described, steps, eventToCommitUs, totalUs, outageUs };
    if (eventToCommitUs > 0) this.commitsUs[this.count++ % KEPT] = eventToCommitUs;
    this.figuresOfLast = {
      scheduleMethod: method,
      epochBytes: bytes.length,
      mirrorsMoved,
      recoveryMicroseconds: totalUs,
      ...Object.fromEntries(
        Object.entries(steps).map(([step, us]) => [
          `recovery${step[0].toUpperCase()}${step.slice(1)}Microseconds`,
          us,
        ]),
      ),
      eventToCommitMicroseconds: eventToCommitUs,
      eventToCommitP99Microseconds: quantile(this.commitsUs, 0.99),
      outageMicroseconds: outageUs,
    };
  }

  figures(): Record<string, number | string> {
    return { recoveries: this.count, ...this.figuresOfLast };
  }
}
