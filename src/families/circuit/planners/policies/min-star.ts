import { TOWLES_DALLY } from '../../../../contract/sources.js';
import { batchOf, type PlanePolicy } from '../policy.js';
import { ThresholdRounds } from '../steps/threshold-round.js';

export const minStar: PlanePolicy = {
  kind: 'plane',
  id: 'min-star',
  aliases: ['min*'],
  summary: 'MIN with only the colours that occur, and each configuration cut to its largest entry',
  guarantee: 'N configurations',
  source: TOWLES_DALLY,
  create(setup) {
    const { ports } = setup;
    const cover = new ThresholdRounds(ports);
    const pinnedCount = Math.min(ports, Math.max(2, Math.floor(ports / 4)));
    return (demand) => {
      const batchSlots = batchOf(setup, demand);
      cover.begin(demand);
      for (
        let divisor = 2;
        cover.configurations.length < pinnedCount && divisor <= 2 * batchSlots;
        divisor *= 2
      ) {
        const room = pinnedCount - cover.configurations.length;
        for (const half of cover.halves(demand, batchSlots, divisor).slice(0, room)) cover.emitAround(half);
      }
      while (!cover.isDone) cover.emit();
      return { configurations: cover.configurations };
    };
  },
};
