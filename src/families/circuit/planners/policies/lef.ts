import type { Configuration } from '../../../../contract/schedule.js';
import { WU_YEUNG } from '../../../../contract/sources.js';
import { Ranking } from '../../../../kernels/ranking.js';
import { append, type PlanePolicy } from '../policy.js';

export const lef: PlanePolicy = {
  kind: 'plane',
  id: 'lef',
  summary: 'Largest entries first, each served whole in one configuration',
  guarantee: 'at most 2N − 1 configurations',
  source: WU_YEUNG,
  create({ ports }) {
    const ranking = new Ranking();
    const outputs = new Int32Array(ports);
    const isTaken = new Uint8Array(ports);
    return ({ count, row, column, value }) => {
      const order = ranking.descending(value, count);
      const configurations: Configuration[] = [];
      for (let waiting = count; waiting > 0;) {
        const slots = value[order[0]];
        outputs.fill(-1);
        isTaken.fill(0);
        let kept = 0;
        for (let rank = 0; rank < waiting; rank++) {
          const entry = order[rank];
          if (outputs[row[entry]] >= 0 || isTaken[column[entry]]) {
            order[kept++] = entry;
          } else {
            outputs[row[entry]] = column[entry];
            isTaken[column[entry]] = 1;
          }
        }
        waiting = kept;
        append(configurations, slots, outputs);
      }
      return { configurations };
    };
  },
};
