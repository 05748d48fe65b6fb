import type { CatalogueEntry } from '../../contract/catalogue.js';
import { LIU_XU_SINGH, TOWLES_DALLY, WU_YEUNG_WANG } from '../../contract/sources.js';
import { hybridStop } from './planners/policies/hybrid-stop.js';
import { POLICIES } from './planners/policies/index.js';
import { stableMatch } from './planners/policies/stable-match.js';
import type { Policy } from './planners/policy.js';
import {
  solveBatches,
  solveHybridStop,
  solvePlan,
  solveSizing,
  solveSplit,
  solveStableMatch,
  solveWorkload,
} from './problems.js';

export { ABOUT } from './about.js';

const PLAN = 'heddle plan examples/demand.csv --reconfig-slots 20';

function entryFor(policy: Policy): CatalogueEntry {
  const { id } = policy;
  const entry = { ...policy, roles: ['planned'] as const };
  if (policy === stableMatch) {
    return {
      ...entry,
      example: 'heddle solve stable-match examples/stable-match.yaml',
      solve: solveStableMatch,
    };
  }
  if (policy.kind === 'split') {
    const example = `${PLAN} --planes 4 --switching per-input --algorithm ${id}+bff`;
    return { ...entry, example, solve: (problem) => solveSplit(id, problem) };
  }
  const switching = policy.kind === 'plane' && policy.runsOn ? ` --switching ${policy.runsOn[0]}` : '';
  return {
    ...entry,
    example: `${PLAN}${switching} --algorithm ${id}`,
    solve: (problem) => solvePlan(id, problem),
  };
}

export const CATALOGUE: readonly CatalogueEntry[] = [
  ...POLICIES.map(entryFor),
  { ...hybridStop, roles: ['planned'], example: `${PLAN} --packet-rate 0.1`, solve: solveHybridStop },
  {
    id: 'batch-emulation',
    summary: 'Hides the reconfigurations behind a pipeline of batches: gather, plan, cross, play out',
    guarantee: 'no loss, and a lag of exactly 2T + H behind an ideal output-queued switch',
    source: TOWLES_DALLY,
    roles: ['supervised'],
    example: 'heddle solve batch-emulation examples/batch-emulation.yaml',
    solve: solveBatches,
  },
  {
    id: 'frame-sizing',
    summary: 'The speedup, batch, delay and buffers that each proven planner needs, and which is best',
    guarantee: 'S = W / (T − δK), with every rounding included',
    source: `${TOWLES_DALLY}; ${WU_YEUNG_WANG}`,
    roles: ['sizing'],
    example: 'heddle size frame --ports 128 --reconfig-slots 200 --batch-slots 102400',
    solve: solveSizing,
  },
  {
    id: 'workloads',
    aliases: ['perm-sum', 'weighted-perms', 'sparse-skewed'],
    summary: 'Seeded traffic matrices: perm-sum, weighted-perms and sparse-skewed',
    guarantee: 'the same seed gives the same matrix',
    source: `${TOWLES_DALLY}; ${LIU_XU_SINGH}`,
    roles: ['sizing'],
    example: 'heddle solve workloads examples/workload.yaml',
    solve: solveWorkload,
  },
];
