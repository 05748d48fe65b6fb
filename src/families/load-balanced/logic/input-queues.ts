import { Fifos, FLOW, INPUT, OUTPUT } from '../../../machines/cells.js';
import { BitRows } from './bit-rows.js';
import type { Ledger } from './ledger.js';

/**
 * At each input, a FIFO for each output and class, whose cells go to the centres in turn.
 * A *row* is one input's queues of one class: row input × classes + class has the queues from row × ports on.
 */
export class InputQueues {
  readonly fifos: Fifos;
  /** By queue: the centre that is due to get its next cell. */
  readonly pointers: Int32Array;
  readonly waiting: BitRows;
  /** The cells of a full frame. */
  centres: number;
  private readonly full: BitRows;
  /** By row, where the round robins among the full and the other queues go on. */
  private readonly turns: Int32Array;
  private readonly ports: number;

  constructor(
    private readonly ledger: Ledger,
    readonly classes = 1,
  ) {
    const { state, cells, ports } = ledger;
    const rows = ports * classes;
    this.ports = this.centres = ports;
    this.fifos = new Fifos(state, cells, rows * ports);
    this.pointers = state.int32(rows * ports);
    this.waiting = new BitRows(state, rows, ports);
    this.full = new BitRows(state, rows, ports);
    this.turns = state.int32(2 * rows);
  }

  admit(arrivals: Int32Array): void {
    for (let input = 0; input < arrivals.length; input++) {
      const cell = arrivals[input] < 0 ? -1 : this.ledger.admit(arrivals[input]);
      if (cell >= 0) this.push(cell);
    }
  }

  push(cell: number): void {
    const { words } = this.ledger;
    const { classes } = this;
    const output = words[cell + OUTPUT];
    const row = words[cell + INPUT] * classes + (classes === 1 ? 0 : words[cell + FLOW] % classes);
    const length = this.fifos.push(row * this.ports + output, cell);
    if (length === this.centres) this.full.set(row, output);
    if (length === 1) this.waiting.set(row, output);
  }

  /** It must not be empty. */
  pop(queue: number): number {
    const cell = this.fifos.pop(queue);
    const length = this.fifos.length(queue);
    if (length === this.centres - 1) this.full.clear(Math.floor(queue / this.ports), queue % this.ports);
    if (length === 0) this.waiting.clear(Math.floor(queue / this.ports), queue % this.ports);
    return cell;
  }

  /** Round robin among a row's queues that hold a full frame. -1 if none does. */
  nextFull(row: number): number {
    return this.takeTurn(this.full, row, 2 * row);
  }

  /** A second round robin, among those that hold anything. */
  nextWaiting(row: number): number {
    return this.takeTurn(this.waiting, row, 2 * row + 1);
  }

  /** A row's longest queue, the lowest of equals, among those that point to `centre` if it is given. Or -1. */
  longest(row: number, centre = -1): number {
    const { waiting, fifos } = this;
    let best = -1;
    for (let output = waiting.next(row, 0); output >= 0; output = waiting.next(row, output + 1)) {
      const queue = row * this.ports + output;
      if (centre >= 0 && this.pointers[queue] !== centre) continue;
      if (best < 0 || fifos.length(queue) > fifos.length(best)) best = queue;
    }
    return best;
  }

  /** Fills a queue up to a frame with dummies. False if the memory has no room for them. */
  pad(queue: number): boolean {
    const missing = this.centres - this.fifos.length(queue);
    if (missing > Math.min(this.centres, this.ledger.cells.room)) return false;
    for (let added = 0; added < missing; added++)
      this.push(this.ledger.dummy(Math.floor(queue / this.ports), queue % this.ports));
    return true;
  }

  /** Starts every pointer afresh, for a new number of centres. Drops the cells of pairs that are not kept. */
  restart(centres: number, isKept: (input: number, output: number) => boolean): void {
    const { waiting, ports, fifos } = this;
    this.centres = centres;
    this.pointers.fill(0);
    this.full.clearAll();
    for (let row = 0; row < ports * this.classes; row++) {
      for (let output = waiting.next(row, 0); output >= 0; output = waiting.next(row, output + 1)) {
        const queue = row * ports + output;
        if (isKept(Math.floor(row / this.classes), output)) {
          if (fifos.length(queue) >= centres) this.full.set(row, output);
        } else while (fifos.length(queue) > 0) this.ledger.lose(this.pop(queue), -1, 'input');
      }
    }
  }

  private takeTurn(among: BitRows, row: number, turn: number): number {
    const output = among.nextAround(row, this.turns[turn]);
    if (output < 0) return -1;
    this.turns[turn] = output + 1;
    return row * this.ports + output;
  }
}
