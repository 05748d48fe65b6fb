import { LIU_XU_SINGH } from '../../../../contract/sources.js';
import type { SplitPolicy } from '../policy.js';
import { createSplitTree } from '../steps/split-tree.js';

export const less: SplitPolicy = {
  kind: 'split',
  id: 'less',
  summary: 'Splits the demand evenly over parallel planes while sharing few entries, by cancelling cycles',
  guarantee:
    'each plane gets 1/s of every row and column, and the parts have at most m + (s−1)(2N−1) entries',
  source: LIU_XU_SINGH,
  create: (setup) => createSplitTree(setup),
};
