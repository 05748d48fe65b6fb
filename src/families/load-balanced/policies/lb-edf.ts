import { CHANG_LEE } from '../../../contract/sources.js';
import { ARRIVED, DUE } from '../../../machines/cells.js';
import { FLOW_TABLE, tableFlows } from '../../../machines/flows.js';
import { choice, type Setup } from '../../../machines/setup.js';
import { PORTS, type SwitchDesign } from '../design.js';
import {
  DeadlineSwitch,
  firstStageBounds,
  FLOW_ENTRIES,
  NO_HOLD,
  requireEntries,
  SPREADING_CELLS,
  termsOf,
} from '../logic/deadline-switch.js';
import { atMost, BACKLOG_CELLS, backlogMemory, fitsIn, outputCells } from '../memories.js';

/** Bounds both the lag in slots and the cells at an output. */
function lagOf(setup: Setup): number {
  const { firstStageSlots, secondStageSlots, atOutput } = termsOf(setup);
  return firstStageSlots + secondStageSlots - (setup.parameters.deadline === 0 ? atOutput : 0);
}

export const edf: SwitchDesign = {
  id: 'lb-edf',
  summary: 'Spreads each flow round robin, and serves the earliest deadline at every stage. Multicast.',
  guarantee:
    'In order, at most (N-1)(L+M) slots behind an output-queued switch, with as many cells at an output.',
  source: CHANG_LEE,
  parameters: [
    PORTS,
    choice('deadline', "an output-queued switch's departure, or the arrival, which needs no global state", [
      'departure',
      'arrival',
    ]),
    FLOW_ENTRIES,
    BACKLOG_CELLS,
    SPREADING_CELLS,
    outputCells((parameters, table) => lagOf({ parameters, table })),
  ],
  table: FLOW_TABLE,
  sample: { ports: 4, flows: '0>1 0>2,3 1>0 2>1,2 3>0 3>3' },
  validate: requireEntries,
  flows: tableFlows,
  memory: backlogMemory,
  bounds: (setup) => [
    ...firstStageBounds(setup),
    fitsIn('outputCells', lagOf(setup)),
    atMost('lagSlots', lagOf(setup)),
  ],
  rules: () => ({ isRoundRobin: true }),
  create(ledger, { parameters }) {
    const field = parameters.deadline === 0 ? DUE : ARRIVED;
    const stamp = (cell: number): number => ledger.words[cell + field];
    return new DeadlineSwitch(ledger, { stamp, centreHoldSlots: NO_HOLD, outputHoldSlots: NO_HOLD });
  },
};
