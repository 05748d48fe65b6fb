import { WU_YEUNG_WANG } from '../../../../contract/sources.js';
import { batchOf, type PlanePolicy } from '../policy.js';
import { quantumRule, QuotientCover, shifts } from '../steps/quotient.js';

export const adaptive: PlanePolicy = {
  kind: 'plane',
  id: 'adaptive',
  summary: 'DOUBLE with the number of configurations fitted to the reconfiguration delay',
  guarantee: 'for any K over N, at most K configurations of ⌈T/(K−N)⌉ slots each',
  source: WU_YEUNG_WANG,
  create(setup) {
    const quotient = new QuotientCover(setup.ports);
    const quantumFor = quantumRule('adaptive', setup);
    return (demand) => {
      const quantum = quantumFor(batchOf(setup, demand));
      const coarse = quotient.cover(demand, quantum, (entry) => Math.floor(demand.value[entry] / quantum));
      return { configurations: coarse.concat(shifts(setup.ports, () => quantum)) };
    };
  },
};
