import { z } from 'zod';
import type { CatalogueEntry } from '../../contract/family.js';
import { CHANG_LEE } from '../../contract/sources.js';
import { parseProblem } from '../../contract/problem.js';
import { verifySlotTrace } from '../../machines/replay.js';
import { RUN_OPTIONS, runCrossbar, traceCrossbar } from './runs.js';
import { SCHEMES } from './policies/index.js';
import { decompose, solveFramed, solveGreedy, solvePgps } from './problems.js';
import { slotSystemOf } from './machine.js';
import type { Scheme } from './design.js';
import { sizeCrossbar } from './sizing.js';

export type Entry = Omit<CatalogueEntry, 'example'>;

export function withExamples(family: string, entries: readonly Entry[]): CatalogueEntry[] {
  return entries.map((entry) => ({
    ...entry,
    example: `heddle solve ${entry.id} examples/${family}/${entry.id}.yaml`,
  }));
}

export function hasKey(problem: unknown, key: string): boolean {
  return Object.hasOwn(Object(problem) as object, key);
}

/** A scheme's problem is its parameters, beside the keys that say what to do with it. */
export function schemeEntry(scheme: Scheme): Entry {
  const { id, summary, guarantee, source } = scheme;
  return {
    id,
    summary,
    guarantee,
    source,
    roles: ['supervised'],
    verify: (trace) => verifySlotTrace(slotSystemOf(scheme), trace),
    solve(problem) {
      const { trace, ...rest } = parseProblem(z.looseObject({ trace: z.boolean().optional() }), problem);
      const part = (isOption: boolean): Record<string, unknown> =>
        Object.fromEntries(
          Object.entries(rest).filter(([key]) => hasKey(RUN_OPTIONS.shape, key) === isOption),
        );
      return (trace ? traceCrossbar : runCrossbar)(id, part(false), part(true));
    },
  };
}

export const CROSSBAR_CATALOGUE = withExamples('crossbar', [
  ...SCHEMES.map(schemeEntry),
  {
    id: 'bvn',
    summary: 'Writes a matrix of rates as weighted permutations (Birkhoff and von Neumann).',
    guarantee: 'Any admissible rates, with at most N²-2N+2 permutations.',
    source: CHANG_LEE,
    roles: ['tabled'],
    solve: (problem) => decompose(problem as never),
  },
  {
    id: 'bvn-pgps',
    summary: 'Orders those permutations by their finishing stamps.',
    guarantee: "With K permutations, a pair's service in any window is within K cells of its rate.",
    source: CHANG_LEE,
    roles: ['tabled'],
    solve: solvePgps,
  },
  {
    id: 'bvn-framed',
    summary: "A table of f slots with each pair's count, its delay bound, and the spare slots left free.",
    guarantee: 'Exact counts for any admissible rates.',
    source: CHANG_LEE,
    roles: ['tabled'],
    solve: solveFramed,
  },
  {
    id: 'bvn-greedy',
    summary: 'Covers the rates with few matchings, largest entries first, and says what speedup they need.',
    guarantee: 'At most 2N-1 matchings, and a speedup of at most 2 ln N + 1.',
    source: CHANG_LEE,
    roles: ['tabled'],
    solve: solveGreedy,
  },
  {
    id: 'crossbar-sizing',
    summary:
      "The knockout switch's L for a loss target, an ideal switch's queues, and the ports that a memory can serve.",
    guarantee: 'Exact for independent uniform traffic.',
    source: CHANG_LEE,
    roles: ['sizing'],
    solve: (problem) => sizeCrossbar(problem as never),
  },
]);
