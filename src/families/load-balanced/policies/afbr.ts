import { CHANG_LEE, KESLASSY } from '../../../contract/sources.js';
import { draw } from '../../../kernels/draw.js';
import { Fifos } from '../../../machines/cells.js';
import { pairFlows } from '../../../machines/flows.js';
import { count, SEED } from '../../../machines/setup.js';
import { isFrameTimed, PORTS, TIMING, type SwitchDesign } from '../design.js';
import { CentralQueues } from '../logic/central-queues.js';
import { deliverFrame, deliverSlot, facing } from '../logic/frame-spreading.js';
import { DirectOutputs } from '../logic/outputs.js';
import { BACKLOG_CELLS, backlogMemory, IN_ORDER } from '../memories.js';

/** A flow's number stands for its addresses and protocol. */
const centreOf = (ports: number, seed: number, flow: number): number => draw(seed, flow, 0) % ports;

export const afbr: SwitchDesign = {
  id: 'afbr',
  aliases: ['lb-flow-hash'],
  summary: 'Application flow-based routing: hashes each application flow to one centre.',
  guarantee: 'Each application flow stays in order, and can get no more than 1/N of the line rate.',
  source: `${KESLASSY}; ${CHANG_LEE}`,
  parameters: [
    PORTS,
    TIMING,
    count('flowsPerPair', 'the application flows between two ports', 1, 2 ** 16, 16),
    // A new hash would reorder the flows that it moves.
    { ...SEED, name: 'hashSeed', meaning: 'the seed of the hash', isLive: false },
    BACKLOG_CELLS,
  ],
  sample: { ports: 4, flowsPerPair: 64 },
  flows: ({ parameters }) => pairFlows(parameters.ports, parameters.flowsPerPair),
  memory: backlogMemory,
  bounds: () => [IN_ORDER],
  rules: ({ parameters }) => ({ keepsPath: true, ...(isFrameTimed(parameters) && { cycle: 'frame' }) }),
  create(ledger, { parameters }) {
    const { ports, meters, state, cells } = ledger;
    const inputs = new Fifos(state, cells, ports * ports);
    const parts = { ledger, centres: new CentralQueues(ledger), outputs: new DirectOutputs(ledger) };
    const send = (input: number, centre: number): void => {
      if (inputs.length(input * ports + centre) === 0) return;
      const cell = inputs.pop(input * ports + centre);
      ledger.spread(cell, centre);
      parts.centres.push(centre, cell);
    };
    return {
      step(arrivals) {
        for (let input = 0; input < ports; input++) {
          const flow = arrivals[input];
          const cell = flow < 0 ? -1 : ledger.admit(flow);
          if (cell >= 0) inputs.push(input * ports + centreOf(ports, parameters.hashSeed, flow), cell);
        }
        if (!isFrameTimed(parameters)) {
          for (let input = 0; input < ports; input++) send(input, facing(ports, meters.slot, input));
          deliverSlot(parts);
        } else if ((meters.slot + 1) % ports === 0) {
          for (let link = 0; link < ports * ports; link++) send(Math.floor(link / ports), link % ports);
          deliverFrame(parts, ports);
        }
      },
    };
  },
  remedy: () => 'the hash overloads a link; try another hashSeed, or use foff, which splits large flows',
  /** The switch is stable only while every link is offered less than its capacity of 1/N. */
  findings({ parameters: { ports, flowsPerPair, hashSeed } }, offered, slots) {
    const loads = new Float64Array(2 * ports * ports);
    offered.forEach((cells, flow) => {
      const [pair, centre] = [Math.floor(flow / flowsPerPair), centreOf(ports, hashSeed, flow)];
      loads[Math.floor(pair / ports) * ports + centre] += cells;
      loads[(ports + (pair % ports)) * ports + centre] += cells;
    });
    const hottest = loads.reduce((best, load, link) => (load > loads[best] ? link : best), 0);
    const [line, centre] = [Math.floor(hottest / ports), hottest % ports];
    const end = line < ports ? { input: line } : { output: line - ports };
    return { hottestLink: { ...end, centre, shareOfCapacity: (loads[hottest] * ports) / slots } };
  },
};
