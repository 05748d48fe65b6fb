import type { Circuit } from '../../../../contract/schedule.js';
import type { CircuitBoard } from '../../part.js';

/** A stretch of time in which a circuit could carry data. */
export interface Gap {
  readonly start: number;
  readonly slots: number;
}

/** One plane of ports that switch on their own: the circuits of each line, in order of time. */
export class PortTimes {
  private readonly lines: Circuit[][];
  private readonly outputSetupSlots: number;

  constructor(private readonly board: CircuitBoard) {
    this.lines = Array.from({ length: 2 * board.ports }, (): Circuit[] => []);
    this.outputSetupSlots = board.switching === 'per-input' ? 0 : board.reconfigSlots;
  }

  /** Each input's in order of time. */
  get circuits(): Circuit[] {
    return this.lines.slice(0, this.board.ports).flat();
  }

  depthAt(input: number): number {
    return this.lines[input].length;
  }

  idleSlots(line: number): number {
    const { ports, frameSlots, reconfigSlots } = this.board;
    const circuits = this.lines[line];
    const dark = line < ports ? circuits.length * reconfigSlots : circuits.length * this.outputSetupSlots;
    return circuits.reduce((left, { slots }) => left - slots, frameSlots - dark);
  }

  /** It must fit where it says that it starts. */
  insert(circuit: Circuit): void {
    for (const line of [this.lines[circuit.input], this.lines[this.board.ports + circuit.output]]) {
      let place = line.length;
      for (; place > 0 && line[place - 1].start > circuit.start; place--) line[place] = line[place - 1];
      line[place] = circuit;
    }
  }

  /** Puts it after all that its ports have, as early as they allow. A pair that is still connected stays so. */
  append(input: number, output: number, slots: number): void {
    const [atInput, atOutput] = [this.lines[input].at(-1), this.lines[this.board.ports + output].at(-1)];
    if (atInput && atInput === atOutput) atInput.slots += slots;
    else this.insert({ input, output, start: this.earliestAfter(atInput, atOutput), slots });
  }

  /** The first gap that both ports have for `slots`, or else their longest. */
  gapFor(input: number, output: number, slots: number): Gap {
    const [inputs, outputs] = [this.lines[input], this.lines[this.board.ports + output]];
    let longest = { start: 0, slots: 0 };
    for (let i = 0, o = 0; ;) {
      const start = this.earliestAfter(i > 0 ? inputs[i - 1] : undefined, o > 0 ? outputs[o - 1] : undefined);
      const inputEnd = this.latestBefore(inputs.at(i), undefined);
      const outputEnd = this.latestBefore(undefined, outputs.at(o));
      const room = Math.min(inputEnd, outputEnd) - start;
      if (room >= slots) return { start, slots };
      if (room > longest.slots) longest = { start, slots: room };
      if (i < inputs.length && inputEnd <= outputEnd) i++;
      else if (o < outputs.length) o++;
      else return longest;
    }
  }

  /** All the time that a circuit could take without moving another. */
  reachOf(circuit: Circuit): Gap {
    const [inputs, outputs] = [this.lines[circuit.input], this.lines[this.board.ports + circuit.output]];
    const [i, o] = [inputs.indexOf(circuit), outputs.indexOf(circuit)];
    const start = this.earliestAfter(i > 0 ? inputs[i - 1] : undefined, o > 0 ? outputs[o - 1] : undefined);
    return { start, slots: this.latestBefore(inputs.at(i + 1), outputs.at(o + 1)) - start };
  }

  private earliestAfter(atInput: Circuit | undefined, atOutput: Circuit | undefined): number {
    return Math.max(
      (atInput ? atInput.start + atInput.slots : 0) + this.board.reconfigSlots,
      (atOutput ? atOutput.start + atOutput.slots : 0) + this.outputSetupSlots,
    );
  }

  private latestBefore(atInput: Circuit | undefined, atOutput: Circuit | undefined): number {
    const { frameSlots, reconfigSlots } = this.board;
    return Math.min(
      atInput ? atInput.start - reconfigSlots : frameSlots,
      atOutput ? atOutput.start - this.outputSetupSlots : frameSlots,
    );
  }
}
