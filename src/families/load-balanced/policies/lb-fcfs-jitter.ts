import { CHANG_LEE } from '../../../contract/sources.js';
import { ARRIVED } from '../../../machines/cells.js';
import { FLOW_TABLE, tableFlows } from '../../../machines/flows.js';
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

export const fcfsJitter: SwitchDesign = {
  id: 'lb-fcfs-jitter',
  summary: 'Spreads each flow round robin, and holds every cell to one first-stage delay. Multicast.',
  guarantee: 'In order, at most (N-1)L+NM slots behind an output-queued switch, with NM cells at an output.',
  source: CHANG_LEE,
  parameters: [
    PORTS,
    FLOW_ENTRIES,
    BACKLOG_CELLS,
    SPREADING_CELLS,
    outputCells((parameters, table) => termsOf({ parameters, table }).secondStageSlots),
  ],
  table: FLOW_TABLE,
  sample: { ports: 4, flows: '0>1 0>2,3 1>0 2>1,2 3>0 3>3' },
  validate: requireEntries,
  flows: tableFlows,
  memory: backlogMemory,
  bounds(setup) {
    const { firstStageSlots, secondStageSlots } = termsOf(setup);
    return [
      ...firstStageBounds(setup),
      fitsIn('outputCells', secondStageSlots),
      atMost('lagSlots', firstStageSlots + secondStageSlots),
    ];
  },
  rules: () => ({ isRoundRobin: true }),
  create: (ledger, setup) =>
    new DeadlineSwitch(ledger, {
      stamp: (cell) => ledger.words[cell + ARRIVED],
      centreHoldSlots: termsOf(setup).firstStageSlots,
      outputHoldSlots: NO_HOLD,
    }),
};
