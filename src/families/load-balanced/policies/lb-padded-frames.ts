import { CHANG_LEE } from '../../../contract/sources.js';
import { FLOW } from '../../../machines/cells.js';
import { count, live } from '../../../machines/setup.js';
import { PORTS, type SwitchDesign } from '../design.js';
import { CentralQueues } from '../logic/central-queues.js';
import { SlotTimedSwitch } from '../logic/frame-spreading.js';
import { InputQueues } from '../logic/input-queues.js';
import { DirectOutputs } from '../logic/outputs.js';
import { BACKLOG_CELLS, backlogMemory, fitsIn, IN_ORDER, inputCells } from '../memories.js';

export const paddedFrames: SwitchDesign = {
  id: 'lb-padded-frames',
  summary: 'UFS that fills its longest partial frame with dummies, while few padded frames are under way.',
  guarantee: 'In order with no resequencer, and full throughput; nothing is stranded once traffic stops.',
  source: CHANG_LEE,
  parameters: [
    PORTS,
    live(count('paddedFrames', 'T, the most padded frames under way', 0, 2 ** 16, ({ ports }) => ports)),
    BACKLOG_CELLS,
    inputCells(({ ports }) => ports ** 2),
  ],
  sample: { ports: 4 },
  memory: backlogMemory,
  bounds: ({ parameters }) => [IN_ORDER, fitsIn('inputCells', parameters.ports ** 2)],
  rules: () => ({}),
  create(ledger, { parameters }) {
    const { ports, words, state } = ledger;
    const inputs = new InputQueues(ledger);
    const underWay = state.int32(1);
    return new SlotTimedSwitch({
      ledger,
      inputs,
      centres: new CentralQueues(ledger),
      outputs: new DirectOutputs(ledger),
      choose(input) {
        const queue = inputs.longest(input);
        if (queue < 0 || inputs.fifos.length(queue) >= ports) return queue;
        if (underWay[0] >= parameters.paddedFrames || !inputs.pad(queue)) return -1;
        underWay[0]++;
        return queue;
      },
      // A padded frame ends with a dummy, and it alone sends one to the last centre.
      crossed(cell, centre) {
        if (centre === ports - 1 && words[cell + FLOW] < 0) underWay[0]--;
      },
    });
  },
  remedy: () => 'padding is taking the slots; lower paddedFrames',
};
