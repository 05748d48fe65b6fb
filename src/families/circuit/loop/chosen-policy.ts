import type { OpenPlanner } from '../../../contract/limits.js';
import { isPlannerPath, type CircuitSettings } from '../part.js';
import { openUserPlanner, PlannerFailure, type UserPlanner } from '../planners/user.js';
import { LOOP_POLICIES } from './policies/index.js';
import type { FramePlan, FrameToPlan, LoopContext, LoopPolicy } from './policy.js';

const DEFAULT_TIMEOUT_NS = 1e9;

/** The configured policy with the planner that was chosen for it. If that is a user's and fails, `auto` takes over. */
export class ChosenPolicy implements LoopPolicy {
  /** Why `auto` has taken over, if it has. */
  failure: string | undefined;
  private readonly user: UserPlanner | undefined;
  private policy: LoopPolicy;

  constructor(
    readonly algorithm: string,
    private readonly context: Omit<LoopContext, 'algorithm'>,
    private readonly settings: CircuitSettings,
    open: OpenPlanner | undefined,
  ) {
    try {
      this.user = open && isPlannerPath(algorithm) ? this.openUser(open) : undefined;
      this.policy = LOOP_POLICIES[settings.policy]({ ...context, algorithm, userPlan: this.user?.plan });
    } catch (error) {
      this.policy = this.takeOver(error);
    }
  }

  plan(next: FrameToPlan): FramePlan {
    try {
      return this.policy.plan(next);
    } catch (error) {
      return (this.policy = this.takeOver(error)).plan(next);
    }
  }

  close(): void {
    this.user?.close();
  }

  /** Like any planner's, its schedules are then cut to the frame and the table. */
  private openUser(open: OpenPlanner): UserPlanner {
    const { ports, reconfigSlots, planes, switching, frameSlots } = this.context.board;
    const { plannerTimeout = DEFAULT_TIMEOUT_NS } = this.settings;
    const rules = { ports, reconfigSlots, planes, switching };
    return openUserPlanner(open, this.algorithm, { ...rules, frameSlots }, rules, plannerTimeout / 1e6);
  }

  private takeOver(error: unknown): LoopPolicy {
    if (!(error instanceof PlannerFailure)) throw error;
    this.failure = `${error.message}; auto has taken over`;
    this.close();
    return LOOP_POLICIES[this.settings.policy]({ ...this.context, algorithm: 'auto' });
  }
}
