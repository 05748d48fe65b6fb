import { wordsFor } from '../../../kernels/port-sets.js';
import { Fifos } from '../../../machines/cells.js';
import type { CrossbarLogic, Ledger } from './ledger.js';

/** The virtual output queues, as an arbiter sees them. */
export class Requests {
  readonly words: number;
  /** For each input the outputs that it has cells for, and for each output the inputs. */
  readonly byInput: Int32Array;
  readonly byOutput: Int32Array;
  /** At input × ports + output. */
  readonly queues: Fifos;

  constructor({ state, cells, ports }: Ledger) {
    this.words = wordsFor(ports);
    this.byInput = state.int32(ports * this.words);
    this.byOutput = state.int32(ports * this.words);
    this.queues = new Fifos(state, cells, ports * ports);
  }

  has(input: number, output: number): boolean {
    return (this.byInput[input * this.words + (output >> 5)] & (1 << output)) !== 0;
  }

  /** Flips the request if `flag` is 1. */
  toggle(input: number, output: number, flag: number): void {
    this.byInput[input * this.words + (output >> 5)] ^= flag << output;
    this.byOutput[output * this.words + (input >> 5)] ^= flag << input;
  }
}

export interface Arbiter {
  /** `outputs` is all -1, and gets the output of each matched input. `phase` numbers the slot's matchings. */
  match(outputs: Int32Array, phase: number): void;
}

/** A crossbar with a queue for each pair, which makes `speedup` matchings in a slot. */
export class VoqSwitch implements CrossbarLogic {
  private readonly requests: Requests;
  private readonly arbiter: Arbiter;
  private readonly outputs: Int32Array;
  private readonly outputQueues: Fifos;

  constructor(
    private readonly ledger: Ledger,
    private readonly speedup: number,
    createArbiter: (requests: Requests) => Arbiter,
  ) {
    this.requests = new Requests(ledger);
    this.outputQueues = new Fifos(ledger.state, ledger.cells, ledger.ports);
    this.arbiter = createArbiter(this.requests);
    this.outputs = new Int32Array(ledger.ports);
  }

  offer(input: number, output: number): void {
    const { ledger, requests } = this;
    const cell = ledger.take(input, output);
    if (cell >= 0)
      requests.toggle(input, output, +(requests.queues.push(input * ledger.ports + output, cell) === 1));
  }

  step(): void {
    const { ledger, requests, outputs, outputQueues, speedup } = this;
    const { ports } = ledger;
    const { queues } = requests;
    for (let phase = 0; phase < speedup; phase++) {
      for (let input = 0; input < ports; input++) outputs[input] = -1;
      this.arbiter.match(outputs, phase);
      for (let input = 0; input < ports; input++) {
        const output = outputs[input];
        if (output < 0) continue;
        const cell = queues.pop(input * ports + output);
        requests.toggle(input, output, +(queues.length(input * ports + output) === 0));
        ledger.cross(cell, phase);
        if (speedup === 1) ledger.depart(cell);
        else outputQueues.push(output, cell);
      }
    }
    if (speedup === 1) return;
    for (let output = 0; output < ports; output++)
      if (outputQueues.length(output) > 0) ledger.depart(outputQueues.pop(output));
  }
}
