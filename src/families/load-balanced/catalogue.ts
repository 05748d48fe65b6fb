import { asking, hasKey, withExamples, type Entry } from '../../contract/catalogue.js';
import { solveAddition } from '../../contract/slot-tables.js';
import { AREKAPUDI, CHANG_LEE, KESLASSY, KESLASSY_CHUANG_MCKEOWN } from '../../contract/sources.js';
import { entryOf, type Runs } from '../../machines/runs.js';
import { planMemsFabric } from './library.js';
import { MACHINES } from './machines.js';
import { designBiasedMesh, designUniformMesh, rateMesh } from './meshes.js';
import { RUN_OPTIONS, runSwitch, traceSwitch } from './runs.js';
import { sizeScheme } from './sizing/designs.js';
import { sizeRouter } from './sizing/router.js';
import * as problems from './problems.js';

export { ABOUT } from './about.js';

const RACKS: Entry[] = [
  {
    id: 'linecard-schedule',
    summary: 'Which card each linecard reaches in each slot, for any population of the racks.',
    guarantee: 'A Latin square in which at most ⌈LiLj/N⌉ cards of one group reach another in a slot.',
    source: KESLASSY_CHUANG_MCKEOWN,
    roles: ['tabled'],
    solve: problems.solveLinecards,
  },
  {
    id: 'mems-fabric',
    summary: 'MEMS settings and crossbar tables for a population, moving few mirrors.',
    guarantee: 'Any population runs on α ≤ L+G-1 switches, and none on fewer than its α.',
    source: KESLASSY_CHUANG_MCKEOWN,
    roles: ['tabled', 'sizing'],
    solve: asking(planMemsFabric),
  },
  {
    id: 'ring-schedule',
    summary: 'A linecard schedule in closed form: every card walks round one ring.',
    guarantee: 'Valid whenever N is at least the square of the largest group, and often below.',
    source: `Heddle's own, for the problem of ${KESLASSY_CHUANG_MCKEOWN}`,
    roles: ['tabled'],
    solve: problems.solveRing,
  },
  {
    id: 'gg-schedule',
    summary: 'The group-to-group schedule, by one maximum flow for each slot.',
    guarantee: 'Never fails.',
    source: KESLASSY_CHUANG_MCKEOWN,
    roles: ['tabled'],
    solve: problems.solveGroups,
  },
  {
    id: 'gg-greedy-backtrace',
    summary: "That flow as a greedy pass and back-tracing on bitmaps, for one slot's quotas.",
    guarantee: 'Finds a choice whenever there is one.',
    source: AREKAPUDI,
    roles: ['tabled'],
    solve: problems.solveQuotas,
  },
  {
    id: 'slepian-duguid',
    summary: 'Splits a matrix with equal line sums into permutations, or adds one cell to a slot table.',
    guarantee: 'Exact, with O(N) exchanges for each edge that the greedy pass leaves over.',
    source: AREKAPUDI,
    roles: ['tabled'],
    solve: (problem) => (hasKey(problem, 'slotTable') ? solveAddition : problems.solveDecomposition)(problem),
  },
];

const CYCLES: Entry[] = [
  {
    id: 'symmetric-tdm',
    summary: 'Element settings for the cycle in which port i meets port t-i, in both directions.',
    guarantee: 'Every pair meets once in N slots, on (N/2) log N elements of 2×2.',
    source: CHANG_LEE,
    roles: ['tabled'],
    solve: problems.solveSymmetricTdm,
  },
  {
    id: 'banyan-tdm',
    summary: 'Element settings for a banyan whose stages toggle, so that line x reaches x XOR t.',
    guarantee: 'Every pair meets once in N slots.',
    source: CHANG_LEE,
    roles: ['tabled'],
    solve: problems.solveBanyanTdm,
  },
];

const MESHES: Entry[] = [
  {
    id: 'uniform-mesh',
    summary: 'The two fabrics as a double mesh, a single mesh or an AWGR.',
    guarantee: 'Full throughput with channels of 2R/N.',
    roles: ['sizing'],
    solve: asking(designUniformMesh),
  },
  {
    id: 'biased-mesh',
    aliases: ['mesh-load-balancing'],
    summary: 'The best fixed interconnect, with its routes and link loads.',
    guarantee: 'A throughput of N/(2N-1) on all admissible traffic, which no other reaches.',
    source: `${KESLASSY}; ${CHANG_LEE}`,
    roles: ['sizing'],
    solve: asking(designBiasedMesh),
  },
  {
    id: 'mesh-throughput',
    summary:
      'The throughput of any fixed interconnect, on one matrix or on the worst, by linear programming.',
    guarantee: 'Exact on a matrix. The worst case is exact up to 6 nodes, and an upper bound beyond.',
    roles: ['sizing'],
    solve: asking(rateMesh),
  },
  {
    id: 'hierarchical-mesh',
    summary: 'The load that fixed links between racks support when cards are missing.',
    guarantee: 'Full throughput with full racks, and 1/G with one rack.',
    roles: ['sizing'],
    solve: problems.solveHierarchy,
  },
  {
    id: 'lb-sizing',
    summary: "A router's parts, memories and time budget; or the least frame, bin or tries for a throughput.",
    guarantee: 'The counts are exact, and so is the population that needs the most switches.',
    source: `${KESLASSY}; ${AREKAPUDI}`,
    roles: ['sizing'],
    solve: (problem) => asking(hasKey(problem, 'scheme') ? sizeScheme : sizeRouter)(problem),
  },
];

const RUNS: Runs = { options: RUN_OPTIONS, run: runSwitch, trace: traceSwitch };
const SWITCHES = MACHINES.map((design) => entryOf(design, RUNS, ['supervised', 'sizing']));

export const CATALOGUE = withExamples('load-balanced', KESLASSY, [
  ...RACKS,
  ...SWITCHES,
  ...CYCLES,
  ...MESHES,
]);
