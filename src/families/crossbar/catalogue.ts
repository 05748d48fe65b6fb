import { withExamples } from '../../contract/catalogue.js';
import { CHANG_LEE } from '../../contract/sources.js';
import { entryOf } from '../../machines/runs.js';
import { CROSSBAR_RUNS, MACHINES } from './machines.js';
import { decompose, solveFramed, solveGreedy, solvePgps } from './problems.js';
import { sizeCrossbar } from './sizing.js';

export { ABOUT } from './about.js';

export const CATALOGUE = withExamples('crossbar', CHANG_LEE, [
  ...MACHINES.map((design) => entryOf(design, CROSSBAR_RUNS)),
  {
    id: 'bvn',
    summary: 'Writes a matrix of rates as weighted permutations (Birkhoff and von Neumann).',
    guarantee: 'Any admissible rates, with at most N²-2N+2 permutations.',
    roles: ['tabled'],
    solve: (problem) => decompose(problem as never),
  },
  {
    id: 'bvn-pgps',
    summary: 'Orders those permutations by their finishing stamps.',
    guarantee: "With K permutations, a pair's service in any window is within K cells of its rate.",
    roles: ['tabled'],
    solve: solvePgps,
  },
  {
    id: 'bvn-framed',
    summary: "A table of f slots with each pair's count, its delay bound, and the spare slots left free.",
    guarantee: 'Exact counts for any admissible rates.',
    roles: ['tabled'],
    solve: solveFramed,
  },
  {
    id: 'bvn-greedy',
    summary: 'Covers the rates with few matchings, largest entries first, and says what speedup they need.',
    guarantee: 'At most 2N-1 matchings, and a speedup of at most 2 ln N + 1.',
    roles: ['tabled'],
    solve: solveGreedy,
  },
  {
    id: 'crossbar-sizing',
    summary:
      "The knockout switch's L for a loss target, an ideal switch's queues, and the ports that a memory can serve.",
    guarantee: 'Exact for independent uniform traffic.',
    roles: ['sizing'],
    solve: (problem) => sizeCrossbar(problem as never),
  },
]);
