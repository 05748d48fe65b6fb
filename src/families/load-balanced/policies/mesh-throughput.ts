import type { Highs } from 'highs';
import { UnmetError } from '../../../kernels/errors.js';
import { Random } from '../../../kernels/random.js';

export type Rates = readonly (readonly number[])[];

export const MOST_LP_NODES = 16;
const MOST_ENUMERATED_NODES = 6;
/** The sample that stands in for all permutations is sized so that it takes seconds. */
const SAMPLED_NODES = 384;

let solver: Promise<Highs> | undefined;

/** θ(C, T): the most that the traffic can be scaled by and still be routed, over paths of any length. */
export async function meshThroughput(capacity: Rates, traffic: Rates): Promise<number> {
  // The solver ignores tiny coefficients, so the traffic is scaled up first.
  const largest = Math.max(...traffic.flat());
  if (largest === 0) return Infinity;
  const scaled = traffic.map((row) => row.map((rate) => rate / largest));
  // Three megabytes of WebAssembly, which nothing else needs.
  solver ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)());
  const { Status, ObjectiveValue } = (await solver).solve(concurrentFlow(capacity, scaled));
  if (Status !== 'Optimal') throw new UnmetError(`the linear programme was not solved: ${Status}`);
  return Math.max(0, ObjectiveValue) / largest;
}

/**
 * f_s_i_j is source s's flow on link i→j. Its flow out of s itself comes from a separate copy of that node, so
 * traffic from a node to itself has to cross a link too.
 */
function concurrentFlow(capacity: Rates, traffic: Rates): string {
  const nodes = [...capacity.keys()];
  const sources = nodes.filter((source) => traffic[source].some((rate) => rate > 0));
  const term = (sign: string, source: number, from: number, to: number): string =>
    capacity[from][to] > 0 && (from !== to || from === source) ? ` ${sign} f_${source}_${from}_${to}` : '';
  const balances = sources.flatMap((source) =>
    nodes.map((node) => {
      const arriving = nodes.map((from) => term('+', source, from, node)).join('');
      const leaving = node === source ? '' : nodes.map((to) => term('-', source, node, to)).join('');
      return `${arriving}${leaving} - ${traffic[source][node]} theta = 0`;
    }),
  );
  const limits = nodes.flatMap((from) =>
    nodes.flatMap((to) => {
      const flows = sources.map((source) => term('+', source, from, to)).join('');
      return flows === '' ? [] : `${flows} <= ${capacity[from][to]}`;
    }),
  );
  return ['Maximize', ' theta', 'Subject To', ...balances, ...limits, 'End'].join('\n');
}

export interface MeshGuarantee {
  /** θ(C): the least throughput over permutations, which every admissible matrix then gets. */
  guaranteedThroughput: number;
  /** If so, only a sample of the permutations was tried, and the true figure may be lower. */
  isUpperBound: boolean;
  permutationsTried: number;
  worstPermutation: number[];
}

export async function meshGuarantee(capacity: Rates, seed = 1): Promise<MeshGuarantee> {
  const nodes = [...capacity.keys()];
  const isUpperBound = nodes.length > MOST_ENUMERATED_NODES;
  const tried = isUpperBound ? sampleOf(nodes, new Random(seed)) : permutationsOf(nodes);
  let worst = { guaranteedThroughput: Infinity, worstPermutation: nodes };
  for (const permutation of tried) {
    const traffic = permutation.map((output) => nodes.map((node) => Number(node === output)));
    const throughput = await meshThroughput(capacity, traffic);
    if (throughput < worst.guaranteedThroughput - 1e-9)
      worst = { guaranteedThroughput: throughput, worstPermutation: permutation };
  }
  return { ...worst, isUpperBound, permutationsTried: tried.length };
}

function permutationsOf(items: number[]): number[][] {
  if (items.length <= 1) return [items];
  return items.flatMap((first) =>
    permutationsOf(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

/** The rotations, which are the worst for regular meshes, and some at random. */
function sampleOf(nodes: number[], random: Random): number[][] {
  const drawn = Array.from(
    { length: Math.max(0, Math.ceil(SAMPLED_NODES / nodes.length) - nodes.length) },
    () => Array.from(random.permutation(new Int32Array(nodes.length))),
  );
  return [...nodes.map((shift) => nodes.map((node) => (node + shift) % nodes.length)), ...drawn];
}
