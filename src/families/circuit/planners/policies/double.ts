import { TOWLES_DALLY } from '../../../../contract/sources.js';
import { batchOf, type PlanePolicy } from '../policy.js';
import { QuotientCover, shifts } from '../steps/quotient.js';

export const double: PlanePolicy = {
  kind: 'plane',
  id: 'double',
  summary: 'Colours the coarse part of the demand and covers the rest with the N rotations',
  guarantee: 'at most 2N configurations of ⌈T/N⌉ slots each',
  source: TOWLES_DALLY,
  create(setup) {
    const { ports } = setup;
    const quotient = new QuotientCover(ports);
    return (demand) => {
      const batchSlots = batchOf(setup, demand);
      const quantum = Math.ceil(batchSlots / ports);
      const coarse = quotient.cover(demand, quantum, (entry) =>
        Math.floor((demand.value[entry] * ports) / batchSlots),
      );
      return { configurations: coarse.concat(shifts(ports, () => quantum)) };
    };
  },
};
