import type { Configuration } from '../../../../contract/schedule.js';
import { describedIn, LIU_XU_SINGH } from '../../../../contract/sources.js';
import { Decomposition } from '../../../../kernels/decomposition.js';
import { Ranking } from '../../../../kernels/ranking.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { append, type FabricPolicy } from '../policy.js';

export const stableMatch: FabricPolicy = {
  kind: 'fabric',
  id: 'stable-match',
  aliases: ['projector'],
  summary: 'Gives links to the pairs that have waited longest, one link a plane at each port',
  guarantee: 'a refused pair has an end filled by pairs at least as old',
  source: describedIn(
    'Ghobadi et al., "ProjecToR: Agile Reconfigurable Data Center Interconnect", 2016',
    LIU_XU_SINGH,
  ),
  create({ ports, planes, reconfigSlots, frameSlots }) {
    const waiting = new SparseMatrix(ports);
    const linked = new SparseMatrix(ports);
    const decomposition = new Decomposition(ports);
    return (demand, ages) => {
      const result = Array.from({ length: planes }, () => ({ configurations: [] as Configuration[] }));
      // Ages count from 1 here, because a sparse matrix drops its zeros.
      const age = demand.toDense().map((cells, cell) => (cells > 0 ? 1 + (ages?.[cell] ?? 0) : 0));
      const cells = demand.toDense();
      for (let now = 0; now + reconfigSlots < frameSlots && waiting.load(age).count > 0;) {
        let slots = 0;
        linked.clear();
        for (const [input, output] of oldestLinks(waiting, planes).sort(([a], [b]) => a - b)) {
          linked.push(input, output, 1);
          slots = Math.max(slots, cells[input * ports + output]);
          age[input * ports + output] = 0;
        }
        let plane = 0;
        decomposition.colour(linked.finish(), (outputs) => {
          append(result[plane++].configurations, slots, outputs);
        });
        now += reconfigSlots + slots;
      }
      return result;
    };
  },
};

/**
 * Gale-Shapley when both sides rank a pair by its age: grant from oldest to youngest while both ends have
 * room. Returns [input, output] pairs in that order.
 */
export function oldestLinks(
  { size, count, row, column, value }: SparseMatrix,
  linksPerPort: number,
): [number, number][] {
  const used = new Int32Array(2 * size);
  const links: [number, number][] = [];
  for (const entry of new Ranking().descending(value, count)) {
    if (used[row[entry]] === linksPerPort || used[size + column[entry]] === linksPerPort) continue;
    used[row[entry]]++;
    used[size + column[entry]]++;
    links.push([row[entry], column[entry]]);
  }
  return links;
}
