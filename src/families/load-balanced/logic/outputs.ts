import { BRANCH, CROSSED, Fifos, INDEX, OUTPUT } from '../../../machines/cells.js';
import { RESEQUENCING_SLOTS } from '../events.js';
import type { Ledger } from './ledger.js';

/** A switch's last stage. */
export interface Outputs {
  /** The cell has just crossed the second fabric. */
  take(cell: number, centre: number): void;
  /** Sends one cell on the line. False if it has none to send. */
  release(output: number): boolean;
}

/** Outputs that store nothing. */
export class DirectOutputs implements Outputs {
  constructor(private readonly ledger: Ledger) {}

  take(cell: number): void {
    this.ledger.depart(cell);
  }

  release(): boolean {
    return false;
  }
}

/** Holds each cell until all the earlier ones of its flow are in, and then queues it for the line. */
export class SequencedOutputs implements Outputs {
  protected readonly inOrder: Fifos;
  private readonly early: Fifos;
  private readonly expected: Int32Array;

  constructor(protected readonly ledger: Ledger) {
    const { state, cells, entries, ports } = ledger;
    this.inOrder = new Fifos(state, cells, ports);
    this.early = new Fifos(state, cells, entries);
    this.expected = state.int32(entries);
  }

  take(cell: number): void {
    const { early, expected } = this;
    const { words, meters } = this.ledger;
    const branch = words[cell + BRANCH];
    early.insertBy(INDEX, branch, cell);
    while (early.length(branch) > 0 && words[early.head(branch) + INDEX] === expected[branch]) {
      const next = early.pop(branch);
      expected[branch]++;
      meters.gauge(RESEQUENCING_SLOTS, meters.slot - words[next + CROSSED]);
      this.queue(next, words[next + OUTPUT]);
    }
  }

  release(output: number): boolean {
    if (this.inOrder.length(output) === 0) return false;
    this.ledger.depart(this.inOrder.pop(output));
    return true;
  }

  protected queue(cell: number, output: number): void {
    this.inOrder.push(output, cell);
  }
}
