import { Ranking } from '../../../kernels/ranking.js';
import { SparseMatrix } from '../../../kernels/sparse-matrix.js';
import { Pace } from './pace.js';
import type { LoopContext, LoopPolicy } from './policy.js';

/**
 * For a policy whose planner takes longer the more queues wait. While the host is too slow, each line offers it only
 * the most pressing few. Pressure grows with the wait as well as the length, so none is left out for ever.
 */
export function paced(policy: LoopPolicy, { board: { ports }, ledger }: LoopContext): LoopPolicy {
  const pace = new Pace(ports);
  const ranking = new Ranking();
  const few = new SparseMatrix(ports);
  let lastEntries = 0;

  function mostPressing({ count, row, column, value }: SparseMatrix): SparseMatrix {
    const pressure = value
      .slice(0, count)
      .map((cells, entry) => cells * (1 + ledger.waitedFrames[row[entry] * ports + column[entry]]) ** 2);
    const taken = new Int32Array(2 * ports);
    const entries = ranking
      .descending(pressure, count)
      .subarray(0, count)
      .filter((entry) => {
        if (Math.max(taken[row[entry]], taken[ports + column[entry]]) === pace.depth) return false;
        taken[row[entry]]++;
        taken[ports + column[entry]]++;
        return true;
      });
    few.clear();
    for (const entry of entries.sort()) few.push(row[entry], column[entry], value[entry]);
    return few.finish();
  }

  return {
    plan(next) {
      pace.adjust(next.lastPlanShare, lastEntries);
      const isHurried = next.waiting.largestLineCount > pace.depth;
      const waiting = isHurried ? mostPressing(next.waiting) : next.waiting;
      lastEntries = waiting.largestLineCount;
      return { ...policy.plan({ ...next, waiting }), isHurried };
    },
  };
}
