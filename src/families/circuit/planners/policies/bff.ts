import { describedIn, LIU_XU_SINGH } from '../../../../contract/sources.js';
import { Assignment } from '../../../../kernels/assignment.js';
import type { PlanePolicy } from '../policy.js';
import { CircuitSweep } from '../steps/circuit-sweep.js';

export const bff: PlanePolicy = {
  kind: 'plane',
  id: 'bff',
  summary: 'Best first fit: a maximum-weight matching, then the largest waiting entry whenever ports free up',
  guarantee: 'ends within 2T + δN slots',
  source: describedIn('Liu, Gong, Yang, Xu and Fortnow, "Best First Fit (BFF)", 2018', LIU_XU_SINGH),
  runsOn: ['per-input'],
  create({ ports, reconfigSlots }) {
    const sweep = new CircuitSweep({ ports, reconfigSlots, planes: 1, switching: 'per-input' });
    const assignment = new Assignment(ports);
    return (demand) => {
      const { count, lineStart, column, value } = demand;
      // The fraction settles ties by the lower input, then the lower output.
      const rankOf = (entry: number): number => entry / (2 * count) - value[entry];
      assignment.solve({ start: lineStart, end: lineStart.subarray(1), column, weight: value });
      return sweep.run(demand, { rankOf, opening: assignment.edgeOf })[0];
    };
  },
};
