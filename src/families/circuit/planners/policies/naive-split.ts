import { LIU_XU_SINGH } from '../../../../contract/sources.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { SplitPolicy } from '../policy.js';

export const naiveSplit: SplitPolicy = {
  kind: 'split',
  id: 'naive-split',
  summary: 'Gives each plane an equal share of every entry',
  guarantee: 'the parts have at most s × m entries',
  source: LIU_XU_SINGH,
  create({ ports, planes }) {
    const parts = Array.from({ length: planes }, () => new SparseMatrix(ports));
    return ({ count, row, column, value }) => {
      for (const part of parts) part.clear();
      for (let entry = 0, turn = 0; entry < count; entry++) {
        const leftover = value[entry] % planes;
        for (let offset = 0; offset < planes; offset++) {
          const cells = Math.floor(value[entry] / planes) + (offset < leftover ? 1 : 0);
          if (cells > 0) parts[(turn + offset) % planes].push(row[entry], column[entry], cells);
        }
        turn = (turn + leftover) % planes;
      }
      return parts.map((part) => part.finish());
    };
  },
};
