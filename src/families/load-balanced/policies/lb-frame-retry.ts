import { CHANG_LEE } from '../../../contract/sources.js';
import { Fifos } from '../../../machines/cells.js';
import { PORTS, type SwitchDesign } from '../design.js';
import { FRAME_SLOTS, FrameBins } from '../logic/frame-bins.js';
import { atMost, IN_ORDER, inputCells } from '../memories.js';

export const frameRetry: SwitchDesign = {
  id: 'lb-frame-retry',
  summary:
    'The frame scheme with no quotas: a cell that finds its bin full is offered again in the next frame.',
  guarantee:
    'In order, with a throughput of at least 1-2/(√(8F+1)+1) at large N. Overload favours low inputs.',
  source: CHANG_LEE,
  parameters: [PORTS, FRAME_SLOTS, inputCells(({ frameSlots }) => 8 * frameSlots)],
  sample: { ports: 4, frameSlots: 24 },
  memory: ({ parameters: { ports, frameSlots, inputCells } }) => ({
    totalCells: ports * (inputCells + 2 * ports * frameSlots),
    inputCells,
    outputCells: 0,
  }),
  bounds: ({ parameters }) => [IN_ORDER, atMost('centralCells', parameters.frameSlots)],
  rules: ({ parameters }) => ({ holdSlots: parameters.frameSlots, leavesOnTime: true }),
  create(ledger, { parameters: { frameSlots } }) {
    const { ports, meters, state, cells } = ledger;
    const bins = new FrameBins(ledger, frameSlots);
    const [fresh, refused] = [new Fifos(state, cells, ports), new Fifos(state, cells, ports)];
    /** By input: the cells refused in the last frame that are still to be offered in this one. */
    const retries = state.int32(ports);
    return {
      step(arrivals) {
        for (let input = 0; input < ports; input++) {
          const cell = arrivals[input] < 0 ? -1 : ledger.admit(arrivals[input]);
          if (cell >= 0) fresh.push(input, cell);
        }
        for (let input = 0; input < ports; input++) {
          if (meters.slot % frameSlots === 0) retries[input] = refused.length(input);
          const source = retries[input] > 0 ? refused : fresh;
          if (source.length(input) === 0) continue;
          if (source === refused) retries[input]--;
          const cell = source.pop(input);
          const centre = bins.centreOf(input);
          if (bins.hasRoom(centre, cell)) {
            ledger.spread(cell, centre);
            bins.put(centre, cell);
          } else refused.push(input, cell);
        }
        bins.drain();
      },
    };
  },
  remedy: () => 'the bins are blocking; raise frameSlots',
};
