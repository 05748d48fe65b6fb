import { CHANG_LEE } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { FLOW_TABLE, flowListOf, requireAdmissible, tableFlows } from '../../../machines/flows.js';
import type { Setup } from '../../../machines/setup.js';
import { PORTS, type SwitchDesign } from '../design.js';
import { FLOW_ENTRIES, requireEntries } from '../logic/deadline-switch.js';
import { FRAME_SLOTS, FrameBins } from '../logic/frame-bins.js';
import { atMost, IN_ORDER } from '../memories.js';

/** The cells that each flow may send in a frame. */
function quotasOf({ parameters: { ports, frameSlots }, table }: Setup): number[] {
  return flowListOf(ports, table).map(({ input, outputs, rate }) => {
    const quota = (rate.numerator * frameSlots) / rate.denominator;
    if (quota >= 1 && Number.isInteger(quota)) return quota;
    throw new InputError(
      `the flow ${input}>${outputs.join(',')} needs a rate that is a whole number of cells in a frame of ${frameSlots} slots`,
    );
  });
}

export const lbFrame: SwitchDesign = {
  id: 'lb-frame',
  summary: 'Fabrics that step once a frame, for flows that keep to a quota in every frame. Multicast.',
  guarantee:
    'Nothing within its quota is lost or reordered, and it leaves exactly N+k-i frames after it came.',
  source: CHANG_LEE,
  parameters: [PORTS, { ...FRAME_SLOTS, byDefault: ({ ports }) => 2 * ports }, FLOW_ENTRIES],
  table: FLOW_TABLE,
  sample: { ports: 4, frameSlots: 12, flows: '0>1@1/2 0>2,3@1/4 1>0@2/3 2>1,2@1/2 3>0@1/3 3>3@1/2' },
  validate(setup) {
    requireEntries(setup);
    quotasOf(setup);
    for (const side of ['input', 'output'] as const)
      requireAdmissible(flowListOf(setup.parameters.ports, setup.table), side);
  },
  flows: tableFlows,
  memory: ({ parameters: { ports, frameSlots, flowEntries } }) => ({
    totalCells: 2 * ports * ports * frameSlots + ports,
    flowEntries,
    inputCells: 1,
    outputCells: 0,
  }),
  bounds: ({ parameters: { ports, frameSlots } }) => [
    IN_ORDER,
    atMost('centralCells', frameSlots),
    atMost('delaySlots', 2 * ports * frameSlots),
  ],
  rules: ({ parameters }) => ({
    holdSlots: parameters.frameSlots,
    leavesOnTime: true,
    most: { inputSlots: 0 },
  }),
  create(ledger, setup) {
    const { ports, meters, state, entries } = ledger;
    const { frameSlots } = setup.parameters;
    const quotas = quotasOf(setup);
    const bins = new FrameBins(ledger, frameSlots);
    const sent = state.int32(entries);
    return {
      step(arrivals) {
        if (meters.slot % frameSlots === 0) sent.fill(0);
        for (let input = 0; input < ports; input++) {
          const flow = arrivals[input];
          const first = flow < 0 ? -1 : ledger.admit(flow, sent[flow]++ < quotas[flow]);
          if (first < 0) continue;
          const centre = bins.centreOf(input);
          ledger.spread(first, centre);
          for (let copy = first; copy >= 0; copy = ledger.siblingOf(copy)) bins.put(centre, copy);
        }
        bins.drain();
      },
    };
  },
};
