import { CHANG_LEE, KESLASSY } from '../../../contract/sources.js';
import { pairFlows } from '../../../machines/flows.js';
import { count } from '../../../machines/setup.js';
import { isFrameTimed, PORTS, TIMING, type SwitchDesign } from '../design.js';
import { CentralQueues } from '../logic/central-queues.js';
import { FoffOutputs } from '../logic/foff-outputs.js';
import { FrameTimedSwitch, SlotTimedSwitch } from '../logic/frame-spreading.js';
import { InputQueues } from '../logic/input-queues.js';
import { SequencedOutputs } from '../logic/outputs.js';
import {
  atMost,
  BACKLOG_CELLS,
  backlogMemory,
  fitsIn,
  IN_ORDER,
  inputCells,
  outputCells,
} from '../memories.js';

export function foffBounds(ports: number): {
  inputCells: number;
  spreadCells: number;
  outputCells: number;
  extraMeanDelaySlots: number;
} {
  const square = ports * ports;
  return { inputCells: square, spreadCells: ports, outputCells: square + 1, extraMeanDelaySlots: 3 * square };
}

/** A full frame of any class goes before a partial one, which is what bounds an input. */
export function fullFramesFirst(inputs: InputQueues, input: number): number {
  const [first, end] = [input * inputs.classes, (input + 1) * inputs.classes];
  let queue = -1;
  for (let row = first; row < end && queue < 0; row++) queue = inputs.nextFull(row);
  for (let row = first; row < end && queue < 0; row++) queue = inputs.nextWaiting(row);
  return queue;
}

export const foff: SwitchDesign = {
  id: 'foff',
  aliases: ['lb-foff'],
  summary: 'Full ordered frames first: spreads each flow round robin, and resequences at the output.',
  guarantee: 'In order on any traffic, with a mean delay within 3N² slots of an output-queued switch.',
  source: `${KESLASSY}; ${CHANG_LEE}`,
  parameters: [
    PORTS,
    TIMING,
    count('classes', 'k, the priorities; class 0 is the highest', 1, 8, 1),
    BACKLOG_CELLS,
    inputCells(({ ports, classes }) => classes * foffBounds(ports).inputCells),
    outputCells(({ ports, classes, backlogCells }) =>
      classes === 1 ? foffBounds(ports).outputCells : backlogCells,
    ),
  ],
  sample: { ports: 4 },
  flows: ({ parameters }) => pairFlows(parameters.ports, parameters.classes),
  memory: backlogMemory,
  bounds({ parameters }) {
    const { ports, classes } = parameters;
    const bounds = foffBounds(ports);
    const always = [IN_ORDER, fitsIn('inputCells', classes * bounds.inputCells)];
    // A higher class can hold a lower one's cells back for as long as it likes.
    if (classes > 1) return always;
    return [
      ...always,
      fitsIn('outputCells', bounds.outputCells),
      atMost('spreadCells', bounds.spreadCells),
      ...(isFrameTimed(parameters) ? [] : [atMost('resequencingSlots', ports * ports)]),
    ];
  },
  rules: ({ parameters }) => ({
    isRoundRobin: true,
    ...(isFrameTimed(parameters) && { cycle: 'frame' }),
    ...(isFrameTimed(parameters) &&
      parameters.classes === 1 && {
        most: { resequencingSlots: parameters.ports ** 2 },
        mostExtraMeanDelaySlots: foffBounds(parameters.ports).extraMeanDelaySlots,
      }),
  }),
  create(ledger, { parameters }) {
    const { classes } = parameters;
    const inputs = new InputQueues(ledger, classes);
    const parts = {
      ledger,
      inputs,
      centres: new CentralQueues(ledger, classes),
      choose: (input: number) => fullFramesFirst(inputs, input),
    };
    return isFrameTimed(parameters)
      ? new FrameTimedSwitch({ ...parts, outputs: new FoffOutputs(ledger, classes) })
      : new SlotTimedSwitch({ ...parts, outputs: new SequencedOutputs(ledger) });
  },
};
