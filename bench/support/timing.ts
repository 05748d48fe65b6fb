import { getHeapStatistics } from 'node:v8';
import { mean, quantile } from '#dist/kernels/arrays.js';
import type { Scipy } from './scipy.js';

export interface Timing {
  readonly medianMs: number;
  readonly p99Ms: number;
  /** The median of SciPy's assignment on the same matrices. */
  readonly assignmentMs: number;
  readonly allocatedBytes: number;
}

/** Ours and SciPy take turns in blocks this long, so that both meet the same state of the machine. */
const BLOCK = 25;

/** Times one call on each matrix, after warming up on others. */
export async function timeAgainstScipy(
  scipy: Scipy,
  warmUp: readonly Int32Array[],
  matrices: readonly Int32Array[],
  plan: (matrix: Int32Array) => unknown,
): Promise<Timing> {
  const allocated = warmUp.map((matrix) => {
    const before = getHeapStatistics().used_heap_size;
    plan(matrix);
    return getHeapStatistics().used_heap_size - before;
  });
  const [ours, theirs]: number[][] = [[], []];
  for (let first = 0; first < matrices.length; first += BLOCK) {
    const block = matrices.slice(first, first + BLOCK);
    for (const matrix of block) {
      const startMs = performance.now();
      plan(matrix);
      ours.push(performance.now() - startMs);
    }
    theirs.push(...(await scipy.time(block)));
  }
  return {
    medianMs: quantile(ours, 0.5),
    p99Ms: quantile(ours, 0.99),
    assignmentMs: quantile(theirs, 0.5),
    // The later half is warm. A call with a collection in it shows a fall, and says nothing.
    allocatedBytes: mean(allocated.slice(allocated.length / 2).filter((bytes) => bytes >= 0)),
  };
}
