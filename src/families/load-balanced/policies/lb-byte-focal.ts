import { CHANG_LEE } from '../../../contract/sources.js';
import { PORTS, type SwitchDesign } from '../design.js';
import { CentralQueues } from '../logic/central-queues.js';
import { deliverSlot, facing, sendInTurn } from '../logic/frame-spreading.js';
import { InputQueues } from '../logic/input-queues.js';
import { SequencedOutputs } from '../logic/outputs.js';
import { BACKLOG_CELLS, backlogMemory, IN_ORDER } from '../memories.js';

export const byteFocal: SwitchDesign = {
  id: 'lb-byte-focal',
  summary:
    'Round-robin spreading with no frames: each slot serves the longest queue that is due at this centre.',
  guarantee: 'In order after resequencing.',
  source: CHANG_LEE,
  parameters: [PORTS, BACKLOG_CELLS],
  sample: { ports: 4 },
  memory: backlogMemory,
  bounds: () => [IN_ORDER],
  rules: () => ({ isRoundRobin: true }),
  create(ledger) {
    const { ports, meters } = ledger;
    const inputs = new InputQueues(ledger);
    const parts = {
      ledger,
      inputs,
      centres: new CentralQueues(ledger),
      outputs: new SequencedOutputs(ledger),
    };
    return {
      step(arrivals) {
        inputs.admit(arrivals);
        for (let input = 0; input < ports; input++) {
          const centre = facing(ports, meters.slot, input);
          const queue = inputs.longest(input, centre);
          if (queue >= 0) sendInTurn(parts, queue, centre);
        }
        deliverSlot(parts);
      },
    };
  },
};
