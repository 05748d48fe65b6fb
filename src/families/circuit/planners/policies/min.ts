import { TOWLES_DALLY } from '../../../../contract/sources.js';
import { batchOf, type PlanePolicy } from '../policy.js';
import { ThresholdRounds } from '../steps/threshold-round.js';

export const min: PlanePolicy = {
  kind: 'plane',
  id: 'min',
  summary: 'The fewest configurations that suit any demand, weighted by halving thresholds',
  guarantee: 'N configurations of at most 4T(4 + log₂N) slots in all',
  source: TOWLES_DALLY,
  create(setup) {
    const { ports } = setup;
    const cover = new ThresholdRounds(ports);
    return (demand) => {
      const batchSlots = batchOf(setup, demand);
      cover.begin(demand);
      let divisor = 2;
      do {
        const halves = cover.halves(demand, batchSlots, divisor);
        for (let index = 0; index < 2 * (divisor - 1) && !cover.isDone; index++) {
          cover.emitAround(halves.at(index) ?? [], Math.floor((2 * batchSlots) / divisor));
        }
        divisor *= 2;
      } while (cover.configurations.length + 2 * (divisor - 1) <= ports / 4);
      while (!cover.isDone) cover.emit(Math.floor((2 * batchSlots) / divisor));
      return { configurations: cover.configurations };
    };
  },
};
