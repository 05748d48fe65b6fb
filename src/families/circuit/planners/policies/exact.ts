import type { Configuration } from '../../../../contract/schedule.js';
import { TOWLES_DALLY } from '../../../../contract/sources.js';
import { Decomposition } from '../../../../kernels/decomposition.js';
import { append, batchOf, type PlanePolicy } from '../policy.js';

export const exact: PlanePolicy = {
  kind: 'plane',
  id: 'exact',
  summary: 'Covers the demand with no empty slot on the busiest port, at the price of many reconfigurations',
  guarantee: 'at most N² − 2N + 2 configurations, whose slots add up to the largest row or column',
  source: TOWLES_DALLY,
  create(setup) {
    const decomposition = new Decomposition(setup.ports);
    return (demand) => {
      batchOf(setup, demand);
      const configurations: Configuration[] = [];
      decomposition.peel(demand, (slots, outputs) => {
        append(configurations, slots, outputs);
      });
      return { configurations };
    };
  },
};
