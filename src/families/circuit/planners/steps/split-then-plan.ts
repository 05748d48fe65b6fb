import type { PlanePolicy, PlanFabric, Setup, SplitPolicy } from '../policy.js';

export function splitThenPlan(splitter: SplitPolicy, planner: PlanePolicy, setup: Setup): PlanFabric {
  const split = splitter.create(setup);
  const plan = planner.create(setup);
  return (demand) => split(demand).map((part) => (part.count === 0 ? { configurations: [] } : plan(part)));
}
