import type { Switching } from '../../../contract/schedule.js';
import { InputError, quote } from '../../../kernels/errors.js';
import { isPlannerPath } from '../part.js';
import { auto } from './policies/auto.js';
import { hybridStop } from './policies/hybrid-stop.js';
import { POLICIES } from './policies/index.js';
import { less } from './policies/less.js';
import type { FabricPolicy, PlanePolicy, PlanFabric, Policy, Setup, SplitPolicy } from './policy.js';
import { splitThenPlan } from './steps/split-then-plan.js';

type Algorithm =
  FabricPolicy | { readonly kind: 'pair'; readonly split: SplitPolicy; readonly planner: PlanePolicy };

/** The planner that follows a split when none is named: the published greedy one for that kind of fabric. */
const AFTER_SPLIT: Record<Switching, string> = {
  simultaneous: 'lef',
  'per-port': 'list',
  'per-input': 'bff',
};

export function findPolicy(name: string): Policy {
  const policy = POLICIES.find(({ id, aliases }) => id === name || aliases?.includes(name));
  if (policy) return policy;
  throw new InputError(
    `unknown algorithm ${quote(name)}; choose from ${POLICIES.map(({ id }) => id).join(', ')}`,
  );
}

/** Reads a name such as `srf`, `less` or `naive-split+bff`. */
export function parseAlgorithm(name: string, switching: Switching = 'simultaneous'): Algorithm {
  if (name === hybridStop.id) return auto;
  const [first, ...rest] = name.split('+').map(findPolicy);
  if (rest.length === 0 && first.kind === 'fabric') return first;
  if (rest.length === 0 && first.kind === 'plane') return { kind: 'pair', split: less, planner: first };
  const planner = rest.at(0) ?? findPolicy(AFTER_SPLIT[switching]);
  if (rest.length <= 1 && first.kind === 'split' && planner.kind === 'plane')
    return { kind: 'pair', split: first, planner };
  throw new InputError(`${quote(name)} must be a split and then a one-plane planner, such as less+bff`);
}

export function requireRunnable(
  name: string,
  fabric: { switching: Switching; packetRate?: unknown },
): Algorithm {
  const { switching, packetRate } = fabric;
  if (name === hybridStop.id && !packetRate)
    throw new InputError('hybrid-stop needs the rate of the packet switch');
  const algorithm = parseAlgorithm(name, switching);
  if (algorithm.kind === 'fabric' || runsOn(algorithm.planner, switching)) return algorithm;
  const { id, runsOn: modes = [] } = algorithm.planner;
  throw new InputError(`${id} needs ${modes.join(' or ')} switching, and this fabric's is ${switching}`);
}

export function createAlgorithm(name: string, setup: Setup): PlanFabric {
  if (setup.userPlan && isPlannerPath(name)) return setup.userPlan;
  const algorithm = requireRunnable(name, setup);
  return algorithm.kind === 'fabric'
    ? algorithm.create(setup)
    : splitThenPlan(algorithm.split, algorithm.planner, setup);
}

export function runsOn(policy: Policy, switching: Switching): boolean {
  return policy.kind !== 'plane' || (policy.runsOn?.includes(switching) ?? true);
}

/** Every algorithm that such a fabric can run, with each split before each planner if it has several planes. */
export function algorithmsFor({ planes, switching }: Pick<Setup, 'planes' | 'switching'>): string[] {
  const splits = POLICIES.filter(({ kind }) => kind === 'split');
  return POLICIES.filter((policy) => policy.kind !== 'split' && runsOn(policy, switching)).flatMap(
    ({ id, kind }) => (kind === 'plane' && planes > 1 ? splits.map((split) => `${split.id}+${id}`) : [id]),
  );
}
