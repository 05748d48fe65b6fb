import { CHANG_LEE, KESLASSY } from '../../../contract/sources.js';
import { draw } from '../../../kernels/draw.js';
import { InputError } from '../../../kernels/errors.js';
import { OUTPUT } from '../../../machines/cells.js';
import { FLOW_TABLE, tableFlows } from '../../../machines/flows.js';
import { choice, count, live, SEED, type Setup } from '../../../machines/setup.js';
import { PORTS, type SwitchDesign } from '../design.js';
import { CentralQueues } from '../logic/central-queues.js';
import { facing } from '../logic/frame-spreading.js';
import type { Ledger, Memory } from '../logic/ledger.js';
import { DirectOutputs } from '../logic/outputs.js';

const CYCLES = ['shift', 'symmetric', 'banyan'] as const;

export const QUEUE_CELLS = count('queueCells', "each centre's memory for each output", 1, 2 ** 22, 64);

/** Inputs and outputs store nothing, so a cell is lost only where it finds its central queue full. */
export function centralMemory(queues: number, { parameters: { ports, queueCells } }: Setup): Memory {
  return { totalCells: queues * queueCells + ports, inputCells: 1, outputCells: 0 };
}

/** Takes a cell in and across the first fabric. The centre makes the copies of a multicast cell. */
export function spreadAtOnce(
  ledger: Ledger,
  centres: CentralQueues,
  flow: number,
  centre: number,
  queueCells: number,
): void {
  let copy = ledger.admit(flow);
  if (copy >= 0) ledger.spread(copy, centre);
  while (copy >= 0) {
    const cell = copy;
    copy = ledger.siblingOf(cell);
    if (centres.length(centre, ledger.words[cell + OUTPUT]) < queueCells) centres.push(centre, cell);
    else ledger.lose(cell, centre);
  }
}

export const lbBasic: SwitchDesign = {
  id: 'lb-basic',
  aliases: ['lb-one-stage'],
  summary: 'Two fabrics on a fixed cycle around one stage of queues, with no scheduler.',
  guarantee: 'Full throughput on traffic that is not in step with the cycle, and 1/N at worst. It reorders.',
  source: `${KESLASSY}; ${CHANG_LEE}`,
  parameters: [
    PORTS,
    choice('cycle', 'the N patterns of both fabrics', CYCLES),
    count('stride', 'how far the shift moves in a slot', 1, 255, 1),
    live(choice('spreading', "whether the first fabric's pattern is drawn at random", ['cyclic', 'random'])),
    SEED,
    QUEUE_CELLS,
    count('missingCards', 'how many of the last centres are absent, and lose what they are sent', 0, 255, 0),
  ],
  table: { ...FLOW_TABLE, canGrow: false },
  sample: { ports: 4, queueCells: 32 },
  validate({ parameters: { ports, cycle, stride, missingCards } }) {
    if (CYCLES[cycle] === 'banyan' && (ports & (ports - 1)) !== 0)
      throw new InputError(`the banyan cycle needs a power of two of ports, not ${ports}`);
    const reached = new Set(Array.from({ length: ports }, (_, step) => (step * stride) % ports));
    if (reached.size < ports)
      throw new InputError(`with a stride of ${stride}, the cycle never joins input 0 to centre 1`);
    if (missingCards >= ports) throw new InputError('missingCards must be below ports');
  },
  flows: tableFlows,
  memory: (setup) => centralMemory(setup.parameters.ports ** 2, setup),
  bounds: () => [],
  rules: ({ parameters: { cycle, stride, spreading } }) => ({
    cycle: CYCLES[cycle],
    stride,
    spreadsAtRandom: spreading === 1,
    keepsOrder: false,
    mayLose: true,
    most: { inputSlots: 0 },
  }),
  create(ledger, { parameters }) {
    const { ports, meters } = ledger;
    const { cycle, stride, spreading, drawSeed, queueCells, missingCards } = parameters;
    const [centres, outputs] = [new CentralQueues(ledger), new DirectOutputs(ledger)];
    const reach = {
      shift: (step: number, port: number) => (port + step * stride) % ports,
      symmetric: (step: number, port: number) => facing(ports, step, port),
      banyan: (step: number, port: number) => port ^ step,
    }[CYCLES[cycle]];
    return {
      step(arrivals) {
        const step = meters.slot % ports;
        const firstStep = spreading === 1 ? draw(drawSeed, meters.slot, 0) % ports : step;
        for (let input = 0; input < ports; input++) {
          if (arrivals[input] < 0) continue;
          const centre = reach(firstStep, input);
          spreadAtOnce(
            ledger,
            centres,
            arrivals[input],
            centre,
            centre < ports - missingCards ? queueCells : 0,
          );
        }
        for (let centre = 0; centre < ports; centre++) {
          centres.forward(centre, reach(step, centre), outputs);
          ledger.measure(reach(step, centre));
        }
      },
    };
  },
  remedy: ({ parameters }) =>
    parameters.spreading === 1
      ? 'raise queueCells, or use foff'
      : 'the traffic is in step with the cycle; set spreading to random',
};
