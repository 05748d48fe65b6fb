import { describedIn, TOWLES_DALLY } from '../../../../contract/sources.js';
import type { PlanePolicy } from '../policy.js';
import { DisjointCover } from '../steps/disjoint-cover.js';

export const gopal: PlanePolicy = {
  kind: 'plane',
  id: 'gopal',
  summary: 'Largest entries first, taking each that still leaves a perfect matching',
  guarantee: 'N configurations; short on average, with no bound on the slots',
  source: describedIn(
    'Gopal and Wong, "Minimizing the Number of Switchings in a SS/TDMA System", 1985',
    TOWLES_DALLY,
  ),
  create({ ports }) {
    const cover = new DisjointCover(ports);
    const { matching } = cover;
    return (demand) => {
      cover.begin(demand);
      while (!cover.isDone) {
        matching.complete();
        const order = cover.largestFirst();
        for (let rank = 0, pinned = 0; pinned < ports; rank++) {
          const row = (order[rank] / ports) | 0;
          const column = order[rank] % ports;
          if (matching.canPin(row, column) && matching.tryPin(row, column)) pinned++;
        }
        cover.emit();
      }
      return { configurations: cover.configurations };
    };
  },
};
