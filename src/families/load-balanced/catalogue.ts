import { z } from 'zod';
import { solveAddition } from '../crossbar/problems.js';
import type { CatalogueEntry } from '../../contract/family.js';
import { parseProblem } from '../../contract/problem.js';
import { verifySlotTrace } from '../../machines/replay.js';
import { RUN_OPTIONS, runSwitch, traceSwitch } from './runs.js';
import { planMemsFabric } from './library.js';
import { designBiasedMesh, designUniformMesh, rateMesh } from './meshes.js';
import { SCHEMES } from './policies/index.js';
import * as problems from './problems.js';
import { slotSystemOf } from './machine.js';
import type { Scheme } from './design.js';
import { sizeScheme } from './sizing/designs.js';
import { sizeRouter } from './sizing/router.js';
import { AREKAPUDI, CHANG_LEE, KESLASSY, KESLASSY_CHUANG_MCKEOWN } from '../../contract/sources.js';

type Entry = Omit<CatalogueEntry, 'example'>;

/** A scheme's problem is its parameters, beside the keys that say what to do with it. */
function schemeEntry(scheme: Scheme): Entry {
  const { id, aliases = [], summary, guarantee, source } = scheme;
  return {
    id,
    aliases,
    summary,
    guarantee,
    source,
    roles: ['supervised', 'sizing'],
    verify: (trace) => verifySlotTrace(slotSystemOf(scheme), trace),
    solve(problem) {
      const { trace, ...rest } = parseProblem(z.looseObject({ trace: z.boolean().optional() }), problem);
      const part = (isOption: boolean): Record<string, unknown> =>
        Object.fromEntries(
          Object.entries(rest).filter(([key]) => Object.hasOwn(RUN_OPTIONS.shape, key) === isOption),
        );
      return (trace ? traceSwitch : runSwitch)(id, part(false), part(true));
    },
  };
}

/** For a library function, which validates its own question. */
const asking =
  (answer: (question: never) => unknown) =>
  (problem: unknown): unknown =>
    answer(problem as never);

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
    solve: (problem) =>
      (Object.hasOwn(Object(problem) as object, 'slotTable') ? solveAddition : problems.solveDecomposition)(
        problem,
      ),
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
    source: KESLASSY,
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
    source: KESLASSY,
    roles: ['sizing'],
    solve: asking(rateMesh),
  },
  {
    id: 'hierarchical-mesh',
    summary: 'The load that fixed links between racks support when cards are missing.',
    guarantee: 'Full throughput with full racks, and 1/G with one rack.',
    source: KESLASSY,
    roles: ['sizing'],
    solve: problems.solveHierarchy,
  },
  {
    id: 'lb-sizing',
    summary: "A router's parts, memories and time budget; or the least frame, bin or tries for a throughput.",
    guarantee: 'The counts are exact, and so is the population that needs the most switches.',
    source: `${KESLASSY}; ${AREKAPUDI}`,
    roles: ['sizing'],
    solve: (problem) =>
      asking(Object.hasOwn(Object(problem) as object, 'scheme') ? sizeScheme : sizeRouter)(problem),
  },
];

export const LOAD_BALANCED_CATALOGUE: CatalogueEntry[] = [
  ...RACKS,
  ...SCHEMES.map(schemeEntry),
  ...CYCLES,
  ...MESHES,
].map((entry) => ({ ...entry, example: `heddle solve ${entry.id} examples/load-balanced/${entry.id}.yaml` }));
