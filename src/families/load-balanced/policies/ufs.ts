import { CHANG_LEE, KESLASSY } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { ARRIVED } from '../../../machines/cells.js';
import { choice, count, live, type Parameters } from '../../../machines/setup.js';
import { isFrameTimed, PORTS, TIMING, type SwitchDesign } from '../design.js';
import { CentralQueues } from '../logic/central-queues.js';
import { FrameTimedSwitch, SlotTimedSwitch } from '../logic/frame-spreading.js';
import { InputQueues } from '../logic/input-queues.js';
import type { Ledger } from '../logic/ledger.js';
import { DirectOutputs } from '../logic/outputs.js';
import { SlicingSwitch } from '../logic/slicing-switch.js';
import { atMost, BACKLOG_CELLS, backlogMemory, fitsIn, IN_ORDER, inputCells } from '../memories.js';

const PARTIAL_FRAMES = ['wait', 'slice', 'timeout', 'adaptive'] as const;
const policyOf = ({ partialFrames }: Parameters): (typeof PARTIAL_FRAMES)[number] =>
  PARTIAL_FRAMES[partialFrames];

export function ufsBounds(ports: number): { inputCellsAfterService: number; trailingCells: number } {
  return { inputCellsAfterService: ports ** 2 - 1, trailingCells: ports ** 3 + ports * (ports - 1) };
}

/** The queue whose head is furthest past its timeout, padded to a frame. -1 if none is past it. */
function padOverdue(
  { ports, words, meters }: Ledger,
  { inputs, centres }: { inputs: InputQueues; centres: CentralQueues },
  parameters: Parameters,
  input: number,
): number {
  const { timeoutSlots, shortTimeoutSlots, congestedCells } = parameters;
  let [best, mostOverdue] = [-1, -1];
  for (
    let output = inputs.waiting.next(input, 0);
    output >= 0;
    output = inputs.waiting.next(input, output + 1)
  ) {
    // All the centres hold the same for an output, so the card's own shows whether it is congested.
    const isCalm = policyOf(parameters) === 'adaptive' && centres.length(input, output) < congestedCells;
    const queue = input * ports + output;
    const waited = meters.slot - words[inputs.fifos.head(queue) + ARRIVED];
    const overdue = waited - (isCalm ? shortTimeoutSlots : timeoutSlots);
    if (overdue <= mostOverdue) continue;
    best = queue;
    mostOverdue = overdue;
  }
  return best >= 0 && inputs.pad(best) ? best : -1;
}

export const ufs: SwitchDesign = {
  id: 'ufs',
  aliases: ['lb-ufs'],
  summary:
    'Uniform frame spreading: sends only full frames, one cell to each centre, so no resequencer is needed.',
  guarantee:
    'In order, and at most N³+N(N-1) departures behind an output-queued switch. A partial frame waits.',
  source: `${KESLASSY}; ${CHANG_LEE}`,
  parameters: [
    PORTS,
    TIMING,
    choice('partialFrames', 'what becomes of a frame that does not fill', PARTIAL_FRAMES),
    live(
      count('timeoutSlots', 'the wait before a frame is padded', 0, 2 ** 28, ({ ports }) => 4 * ports ** 2),
    ),
    live(count('shortTimeoutSlots', 'the same while its output is calm', 0, 2 ** 28, ({ ports }) => ports)),
    live(count('congestedCells', 'the central queue from which an output is not calm', 1, 2 ** 24, 1)),
    BACKLOG_CELLS,
    inputCells(({ ports }) => ports ** 2),
  ],
  sample: { ports: 4 },
  validate({ parameters }) {
    if (policyOf(parameters) === 'slice' && !isFrameTimed(parameters))
      throw new InputError('partialFrames: slice needs timing: frame');
  },
  memory(setup) {
    const memory = backlogMemory(setup);
    const { ports } = setup.parameters;
    return policyOf(setup.parameters) === 'slice'
      ? { ...memory, totalCells: (ports + 1) * memory.totalCells }
      : memory;
  },
  bounds({ parameters }) {
    const { ports } = parameters;
    const isPadded = policyOf(parameters) === 'timeout' || policyOf(parameters) === 'adaptive';
    return [
      IN_ORDER,
      fitsIn('inputCells', ports ** 2),
      // With less, partial frames can fill an output's backlog and keep out the cells that would complete them.
      { parameter: 'backlogCells', safe: ports * (ports - 1) + 1, isProven: true },
      ...(isFrameTimed(parameters) ? [atMost('spreadCells', 0)] : []),
      ...(isPadded ? [] : [atMost('trailingCells', ufsBounds(ports).trailingCells)]),
    ];
  },
  rules: ({ parameters }) => ({
    ...(isFrameTimed(parameters) && { cycle: 'frame' }),
    ...(policyOf(parameters) === 'slice' && { slices: parameters.ports }),
    isRoundRobin: policyOf(parameters) === 'wait',
  }),
  create(ledger, { parameters }) {
    if (policyOf(parameters) === 'slice') return new SlicingSwitch(ledger);
    const inputs = new InputQueues(ledger);
    const parts = { ledger, inputs, centres: new CentralQueues(ledger), outputs: new DirectOutputs(ledger) };
    const choose = (input: number): number => {
      const queue = isFrameTimed(parameters) ? inputs.nextFull(input) : inputs.longest(input);
      if (queue >= 0 && inputs.fifos.length(queue) >= ledger.ports) return queue;
      return policyOf(parameters) === 'wait' ? -1 : padOverdue(ledger, parts, parameters, input);
    };
    return new (isFrameTimed(parameters) ? FrameTimedSwitch : SlotTimedSwitch)({ ...parts, choose });
  },
  remedy: ({ parameters }) =>
    policyOf(parameters) === 'wait'
      ? 'use foff'
      : 'padding is taking the slots; raise timeoutSlots, or use foff',
};
