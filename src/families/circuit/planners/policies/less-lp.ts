import { LIU_XU_SINGH } from '../../../../contract/sources.js';
import { findVertex } from '../../../../kernels/network-simplex.js';
import type { SplitPolicy } from '../policy.js';
import { createSplitTree } from '../steps/split-tree.js';

export const lessLp: SplitPolicy = {
  kind: 'split',
  id: 'less-lp',
  summary: 'The LESS split, found as a vertex of its linear program by the network simplex method',
  guarantee: 'as less',
  source: LIU_XU_SINGH,
  // A vertex has no cycle left to cancel, so the tree only rounds it to whole cells.
  create: (setup) =>
    createSplitTree(setup, ({ size, row, column, lineSum, value }, share, ways, order) => {
      const amount = lineSum.map((cells) => share * cells);
      const capacity = value.map((cells) => ways * cells);
      return findVertex({ size, row, column, amount, capacity }, order);
    }),
};
