import { TOWLES_DALLY } from '../../../../contract/sources.js';
import type { PlanePolicy } from '../policy.js';
import { CircuitSweep } from '../steps/circuit-sweep.js';

export const list: PlanePolicy = {
  kind: 'plane',
  id: 'list',
  summary: 'Open-shop list scheduling: each free output takes the lowest free input that waits for it',
  guarantee: 'ends within 2(δN + T) slots',
  source: TOWLES_DALLY,
  runsOn: ['per-port', 'per-input'],
  create({ ports, reconfigSlots }) {
    const sweep = new CircuitSweep({ ports, reconfigSlots, planes: 1, switching: 'per-port' });
    return (demand) =>
      sweep.run(demand, { rankOf: (entry) => demand.column[entry] * ports + demand.row[entry] })[0];
  },
};
