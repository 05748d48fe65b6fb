import { Fifos, FLOW, OUTPUT } from '../../../machines/cells.js';
import { CENTRAL_CELLS, SPREAD_CELLS } from '../events.js';
import { BitRows } from './bit-rows.js';
import type { Ledger } from './ledger.js';
import type { Outputs } from './outputs.js';

/** At each central buffer, a FIFO for each output and class. Class 0 is served first. */
export class CentralQueues {
  private readonly fifos: Fifos;
  /** For each output, the centres that hold anything for it. */
  private readonly holding: BitRows;

  constructor(
    private readonly ledger: Ledger,
    private readonly classes = 1,
    private readonly centres = ledger.ports,
  ) {
    this.fifos = new Fifos(ledger.state, ledger.cells, ledger.ports * centres * classes);
    this.holding = new BitRows(ledger.state, ledger.ports, centres);
  }

  length(centre: number, output: number): number {
    const first = (output * this.centres + centre) * this.classes;
    let length = this.fifos.length(first);
    for (let rank = 1; rank < this.classes; rank++) length += this.fifos.length(first + rank);
    return length;
  }

  /** The first centre from this one on that holds a cell for the output, or -1. */
  nextHolding(output: number, centre: number): number {
    return this.holding.next(output, centre);
  }

  push(centre: number, cell: number): void {
    const { words, meters } = this.ledger;
    const output = words[cell + OUTPUT];
    const rank = this.classes === 1 ? 0 : words[cell + FLOW] % this.classes;
    const length = this.fifos.push((output * this.centres + centre) * this.classes + rank, cell);
    meters.gauge(CENTRAL_CELLS, length);
    if (length === 1) this.holding.set(output, centre);
  }

  /** -1 if it has nothing. */
  pop(centre: number, output: number): number {
    const { fifos } = this;
    let queue = (output * this.centres + centre) * this.classes;
    for (let left = this.classes; fifos.length(queue) === 0; queue++) if (--left === 0) return -1;
    const cell = fifos.pop(queue);
    if (fifos.length(queue) === 0 && this.length(centre, output) === 0) this.holding.clear(output, centre);
    return cell;
  }

  /** Sends a centre's next cell for an output across the second fabric, and returns it, or -1. */
  forward(centre: number, output: number, outputs: Outputs): number {
    const cell = this.pop(centre, output);
    if (cell >= 0 && this.ledger.cross(cell, centre)) outputs.take(cell, centre);
    return cell;
  }

  /** Notes how far the queues for one output differ. */
  measureSpread(output: number): void {
    let [least, most] = [this.length(0, output), 0];
    for (let centre = 0; centre < this.centres; centre++) {
      const length = this.length(centre, output);
      if (length < least) least = length;
      if (length > most) most = length;
    }
    this.ledger.meters.gauge(SPREAD_CELLS, most - least);
  }
}
