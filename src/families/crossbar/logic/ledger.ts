import { ARRIVED, Cells, DUE, INDEX, INPUT, OUTPUT } from '../../../machines/cells.js';
import { Meters, type Fault } from '../../../machines/meters.js';
import { State } from '../../../machines/state.js';
import {
  ARRIVAL,
  CROSS,
  DELAY_SLOTS,
  DEPART,
  INPUT_CELLS,
  LAG_SLOTS,
  REFUSAL,
  VOCABULARY,
} from '../events.js';

/** A switch's insides. In each slot it is offered the arrivals, in order of input, and then stepped. */
export interface CrossbarLogic {
  offer(input: number, output: number): void;
  step(): void;
  /** False if a state from outside has a length past its memory, which a slot could take minutes to walk. */
  isInRange?(): boolean;
}

/** What every switch has: a finite memory of cells, an output-buffered shadow that stamps them, and meters. */
export class Ledger {
  readonly state = new State();
  readonly meters: Meters;
  readonly cells: Cells;
  readonly words: Int32Array;
  /** Over the cells that have left: their delays, and what the shadow's would have been. */
  readonly delaySlots = new Float64Array(2);
  /** For each pair, the cells taken so far and the cells inside. */
  private readonly pairs: Int32Array;
  private readonly heldOfInput: Int32Array;
  private readonly shadowFreeSlot: Int32Array;

  constructor(
    readonly ports: number,
    private readonly queueCells: number,
    private readonly inputCells: number,
    fault?: Fault,
  ) {
    const { state } = this;
    this.meters = new Meters(VOCABULARY, 2 * ports, fault);
    this.cells = new Cells(state, ports * inputCells);
    this.words = this.cells.words;
    this.pairs = state.int32(2 * ports * ports);
    this.heldOfInput = state.int32(ports);
    this.shadowFreeSlot = state.int32(ports);
  }

  /** The new cell, or -1 if there is no room for it. */
  take(input: number, output: number): number {
    const { meters, words, pairs, heldOfInput, shadowFreeSlot } = this;
    const pair = 2 * (input * this.ports + output);
    if (pairs[pair + 1] >= this.queueCells || heldOfInput[input] >= this.inputCells) {
      this.turnAway(REFUSAL, input, output);
      return -1;
    }
    const cell = this.cells.take();
    const due = Math.max(meters.slot, shadowFreeSlot[output]);
    shadowFreeSlot[output] = due + 1;
    words[cell + INPUT] = input;
    words[cell + OUTPUT] = output;
    words[cell + ARRIVED] = meters.slot;
    words[cell + DUE] = due;
    pairs[pair + 1]++;
    meters.tallies[output]++;
    meters.gauge(INPUT_CELLS, ++heldOfInput[input]);
    meters.emit(ARRIVAL, input, output, (words[cell + INDEX] = pairs[pair]++), due);
    return cell;
  }

  turnAway(kind: number, input: number, output: number): void {
    this.meters.tallies[output]++;
    this.meters.emit(kind, input, output, -1, -1);
  }

  cross(cell: number, detail: number): void {
    const { words } = this;
    this.meters.emit(CROSS, words[cell + INPUT], words[cell + OUTPUT], words[cell + INDEX], detail);
  }

  depart(cell: number): void {
    const { meters, words, delaySlots } = this;
    const input = words[cell + INPUT];
    const output = words[cell + OUTPUT];
    const delay = meters.slot - words[cell + ARRIVED];
    const lag = meters.slot - words[cell + DUE];
    this.pairs[2 * (input * this.ports + output) + 1]--;
    this.heldOfInput[input]--;
    delaySlots[0] += delay;
    delaySlots[1] += delay - lag;
    meters.tallies[this.ports + input]++;
    meters.gauge(DELAY_SLOTS, delay);
    meters.gauge(LAG_SLOTS, lag);
    if (meters.fault === undefined) meters.emit(DEPART, input, output, words[cell + INDEX], -1);
    else if (!meters.strikes('lose-cell'))
      meters.emit(
        DEPART,
        input,
        (output + Number(meters.strikes('wrong-output'))) % this.ports,
        words[cell + INDEX],
        -1,
      );
    this.cells.free(cell);
  }
}
