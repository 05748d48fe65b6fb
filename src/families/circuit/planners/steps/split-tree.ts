import { Random } from '../../../../kernels/random.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { TwoWaySplit } from '../../../../kernels/two-way-split.js';
import type { Setup } from '../policy.js';

/** Replaces the even start of a split of `demand` in the ratio share : ways − share. */
export type SplitStart = (
  demand: SparseMatrix,
  share: number,
  ways: number,
  order: Int32Array,
) => Float64Array;

/** Splits a demand into one part a plane by halving, as LESS does. */
export function createSplitTree(
  { ports, planes, seed }: Setup,
  startFrom?: SplitStart,
): (demand: SparseMatrix) => SparseMatrix[] {
  if (planes === 1) return (demand) => [demand];
  const halving = new TwoWaySplit();
  const pool = Array.from({ length: 2 * (planes - 1) }, () => new SparseMatrix(ports));
  let used = 0;

  function split(demand: SparseMatrix, ways: number, random: Random): SparseMatrix[] {
    if (ways === 1) return [demand];
    const share = ways >> 1;
    halving.begin(demand, share);
    // A fixed order or direction would crowd the shared entries onto a few ports.
    const order = random.permutation(halving.order.subarray(0, demand.count));
    if (startFrom) halving.amounts.set(startFrom(demand, share, ways, order));
    for (let index = 0, bits = 0; index < order.length; index++, bits >>= 1) {
      if (index % 32 === 0) bits = random.uint32() | 0;
      order[index] = 2 * order[index] + (bits & 1);
    }
    const first = pool[used++];
    const second = pool[used++];
    halving.finish(demand, ways, first, second);
    return [...split(first, share, random), ...split(second, ways - share, random)];
  }

  return (demand) => {
    used = 0;
    return split(demand, planes, new Random(seed));
  };
}
