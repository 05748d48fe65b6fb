import type { Configuration } from '../../../../contract/schedule.js';
import { LIU_AND_OTHERS } from '../../../../contract/sources.js';
import { Decomposition } from '../../../../kernels/decomposition.js';
import { append, type PlanePolicy } from '../policy.js';

export const solstice: PlanePolicy = {
  kind: 'plane',
  id: 'solstice',
  summary: 'Pads the demand, then peels perfect matchings above a halving threshold',
  guarantee: 'as exact; the long configurations come first, so a cut at the frame end loses little',
  source: LIU_AND_OTHERS,
  create({ ports }) {
    const decomposition = new Decomposition(ports);
    return (demand) => {
      let threshold = 1;
      while (2 * threshold <= demand.largestLineSum) threshold *= 2;
      const configurations: Configuration[] = [];
      const emit = (slots: number, outputs: Int32Array): void => {
        append(configurations, slots, outputs);
      };
      decomposition.peel(demand, emit, threshold);
      return { configurations };
    };
  },
};
