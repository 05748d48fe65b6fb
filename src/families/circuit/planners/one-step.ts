// The policies that are useful without a schedule around them.
import { InputError, quote, requireInteger } from '../../../kernels/errors.js';
import { loadCounts, MAX_PORTS, toRows } from '../../../kernels/matrix.js';
import { SparseMatrix } from '../../../kernels/sparse-matrix.js';
import { findPolicy } from './algorithms.js';
import { toSetup } from './planner.js';
import { oldestLinks } from './policies/stable-match.js';

export interface SplitOptions {
  planes: number;
  /** `less` (the default), `less-lp` or `naive-split`. */
  algorithm?: string | undefined;
  seed?: number | undefined;
}

/** Shares a demand among parallel switches. The parts add up to it. */
export function splitDemand(demand: readonly (readonly number[])[], options: SplitOptions): number[][][] {
  const { planes, seed, algorithm = 'less' } = options;
  const policy = findPolicy(algorithm);
  if (policy.kind !== 'split') throw new InputError(`${quote(algorithm)} is a planner, not a split`);
  const split = policy.create(toSetup({ ports: demand.length, reconfigSlots: 0, planes, seed }));
  return split(fromRows(demand)).map((part) => toRows(part.size, part.toDense()));
}

/** The [input, output] links of `stable-match`, oldest first. An age of 0 means that nothing waits. */
export function stableLinks(ages: readonly (readonly number[])[], linksPerPort: number): [number, number][] {
  return oldestLinks(fromRows(ages), requireInteger('linksPerPort', linksPerPort, 1, MAX_PORTS));
}

export function fromRows(rows: readonly (readonly number[])[]): SparseMatrix {
  return loadCounts(new SparseMatrix(requireInteger('ports', rows.length, 1, MAX_PORTS)), rows);
}
