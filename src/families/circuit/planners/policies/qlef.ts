import { WU_YEUNG } from '../../../../contract/sources.js';
import { batchOf, type PlanePolicy } from '../policy.js';
import { DisjointCover } from '../steps/disjoint-cover.js';

export const qlef: PlanePolicy = {
  kind: 'plane',
  id: 'qlef',
  summary: 'Largest entries first, leaving just enough ports free to complete each configuration',
  guarantee: 'N configurations, with the best proven speedup for that count (15.8 at 128 ports)',
  source: WU_YEUNG,
  create(setup) {
    const { ports } = setup;
    const cover = new DisjointCover(ports);
    const { matching, cells } = cover;
    return (demand) => {
      batchOf(setup, demand);
      cover.begin(demand);
      for (let round = 0; round < Math.ceil(ports / 2) - 1; round++) {
        const order = cover.largestFirst();
        for (let rank = 0, wanted = ports - (2 * round + 1); wanted > 0 && rank < order.length; rank++) {
          const row = (order[rank] / ports) | 0;
          if (!matching.canPin(row, order[rank] % ports)) continue;
          matching.pin(row, order[rank] % ports);
          wanted--;
        }
        cover.emit(cells[order[0]]);
      }
      const sharedSlots = cells[cover.largestFirst()[0]];
      while (!cover.isDone) cover.emit(sharedSlots);
      return { configurations: cover.configurations };
    };
  },
};
