import { CHANG_LEE } from '../../../contract/sources.js';
import { draw } from '../../../kernels/draw.js';
import { InputError } from '../../../kernels/errors.js';
import { Fifos, OUTPUT } from '../../../machines/cells.js';
import { choice, count, live, SEED, type Parameters } from '../../../machines/setup.js';
import { PORTS, type SwitchDesign } from '../design.js';
import { BitRows } from '../logic/bit-rows.js';
import { CentralQueues } from '../logic/central-queues.js';
import { deliverSlot, facing } from '../logic/frame-spreading.js';
import type { Ledger, SwitchLogic } from '../logic/ledger.js';
import { SequencedOutputs } from '../logic/outputs.js';
import { atMost, fitsIn, IN_ORDER, outputCells } from '../memories.js';
import { BIN_CELLS } from './mailbox.js';

const POINTERS = ['coin', 'random', 'round-robin', 'on-success', 'on-refusal'] as const;

class FiniteCentralSwitch implements SwitchLogic {
  private readonly inputs: Fifos;
  private readonly waiting: BitRows;
  private readonly pointers: Int32Array;
  private readonly parts: { ledger: Ledger; centres: CentralQueues; outputs: SequencedOutputs };

  constructor(
    private readonly ledger: Ledger,
    private readonly parameters: Parameters,
  ) {
    const { state, cells, ports } = ledger;
    this.inputs = new Fifos(state, cells, ports * parameters.inputQueues);
    this.waiting = new BitRows(state, ports, parameters.inputQueues);
    this.pointers = state.int32(ports);
    this.parts = { ledger, centres: new CentralQueues(ledger), outputs: new SequencedOutputs(ledger) };
  }

  step(arrivals: Int32Array): void {
    const { ledger, inputs } = this;
    const { inputQueues, queueCells } = this.parameters;
    for (let input = 0; input < ledger.ports; input++) {
      const flow = arrivals[input];
      if (flow < 0) continue;
      const queue = ledger.flows.outputOf[flow] % inputQueues;
      const cell = ledger.admit(flow, inputs.length(input * inputQueues + queue) < queueCells);
      if (cell < 0) continue;
      inputs.push(input * inputQueues + queue, cell);
      this.waiting.set(input, queue);
    }
    deliverSlot(this.parts);
    for (let input = 0; input < ledger.ports; input++) this.offer(input);
  }

  private offer(input: number): void {
    const { ledger, inputs } = this;
    const { inputQueues, binCells, pointer, drawSeed } = this.parameters;
    const { slot } = ledger.meters;
    const policy = POINTERS[pointer];
    const from = policy === 'random' ? draw(drawSeed, slot, input) % inputQueues : this.pointers[input];
    const queue = this.waiting.nextAround(input, from);
    if (queue < 0) return;
    const fifo = input * inputQueues + queue;
    const centre = facing(ledger.ports, slot, input);
    const isTaken = this.parts.centres.length(centre, ledger.words[inputs.head(fifo) + OUTPUT]) < binCells;
    if (isTaken) {
      const cell = inputs.pop(fifo);
      if (inputs.length(fifo) === 0) this.waiting.clear(input, queue);
      ledger.spread(cell, centre);
      this.parts.centres.push(centre, cell);
    }
    const advances =
      policy === 'coin'
        ? draw(drawSeed, slot, input) % 2 === 1
        : policy === 'round-robin' || policy === (isTaken ? 'on-success' : 'on-refusal');
    this.pointers[input] = (queue + Number(advances)) % inputQueues;
  }
}

export const finiteCentral: SwitchDesign = {
  id: 'lb-finite-central',
  summary: 'Small central bins that answer only "taken" or "full", with a resequencer at each output.',
  guarantee: 'In order, with NF cells at an output; a throughput of 0.96 at F = 15 on uniform traffic.',
  source: CHANG_LEE,
  parameters: [
    PORTS,
    BIN_CELLS,
    count('inputQueues', 'm; output d uses queue d mod m', 1, 256, 1),
    count('queueCells', 'the memory of each of those queues', 1, 2 ** 22, 64),
    live(choice('pointer', 'when an input moves on to its next queue', POINTERS)),
    SEED,
    outputCells(({ ports, binCells }) => ports * binCells),
  ],
  sample: { ports: 4, inputQueues: 2, queueCells: 16 },
  validate({ parameters: { ports, inputQueues } }) {
    if (inputQueues > ports) throw new InputError('inputQueues must be at most ports');
  },
  memory: ({ parameters: { ports, binCells, inputQueues, queueCells, outputCells } }) => ({
    totalCells: ports * (inputQueues * queueCells + ports * binCells + outputCells + 1),
    inputCells: inputQueues * queueCells,
    outputCells,
  }),
  bounds: ({ parameters: { ports, binCells } }) => [
    IN_ORDER,
    atMost('centralCells', binCells),
    fitsIn('outputCells', ports * binCells),
    atMost('resequencingSlots', ports * binCells),
  ],
  rules: ({ parameters: { ports, binCells } }) => ({ mostOutputSlots: 2 * ports * binCells }),
  create: (ledger, { parameters }) => new FiniteCentralSwitch(ledger, parameters),
  remedy: ({ parameters: { inputQueues, pointer } }) =>
    inputQueues > 1 && POINTERS[pointer] !== 'coin' && POINTERS[pointer] !== 'random'
      ? 'the pointers have locked to the cycle; set pointer to coin'
      : 'the bins are blocking; raise inputQueues or binCells',
};
