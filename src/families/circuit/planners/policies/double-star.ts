import { TOWLES_DALLY } from '../../../../contract/sources.js';
import { batchOf, type PlanePolicy } from '../policy.js';
import { QuotientCover, shifts } from '../steps/quotient.js';

export const doubleStar: PlanePolicy = {
  kind: 'plane',
  id: 'double-star',
  aliases: ['double*'],
  summary: 'DOUBLE with each rotation cut to the largest residue on it',
  guarantee: 'never longer than double',
  source: TOWLES_DALLY,
  create(setup) {
    const { ports } = setup;
    const quotient = new QuotientCover(ports);
    const largestResidue = new Float64Array(ports);
    return (demand) => {
      const { count, row, column, value } = demand;
      const batchSlots = batchOf(setup, demand);
      const quantum = Math.ceil(batchSlots / ports);
      const quantaOf = (entry: number): number => Math.floor((value[entry] * ports) / batchSlots);
      largestResidue.fill(0);
      for (let entry = 0; entry < count; entry++) {
        const shift = (column[entry] - row[entry] + ports) % ports;
        largestResidue[shift] = Math.max(largestResidue[shift], value[entry] - quantaOf(entry) * quantum);
      }
      const fine = shifts(ports, (shift) => largestResidue[shift]);
      return { configurations: quotient.cover(demand, quantum, quantaOf).concat(fine) };
    };
  },
};
