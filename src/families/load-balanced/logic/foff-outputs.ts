import { Fifos, FLOW, INPUT, OUTPUT } from '../../../machines/cells.js';
import type { Paths } from './frame-spreading.js';
import type { Ledger } from './ledger.js';
import type { Outputs } from './outputs.js';

/**
 * FOFF's resequencers, which read no sequence number: a FIFO for each centre, and for each input the FIFO in
 * which its next cell is expected. A *row* is one output's FIFOs of one class.
 */
export class FoffOutputs implements Outputs {
  private readonly ports: number;
  private centres: number;
  private readonly fifos: Fifos;
  private readonly expected: Int32Array;
  /** By row, a ring of the FIFOs whose heads are expected, with its start and length. */
  private readonly ready: Int32Array;
  private readonly readyEnds: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly classes = 1,
    private readonly paths?: Paths,
  ) {
    const { state, cells, ports } = ledger;
    const rows = ports * classes;
    this.ports = this.centres = ports;
    this.fifos = new Fifos(state, cells, rows * ports);
    this.expected = state.int32(rows * ports);
    this.ready = state.int32(rows * ports);
    this.readyEnds = state.int32(2 * rows);
  }

  take(cell: number, centre: number): void {
    const { classes } = this;
    const { words } = this.ledger;
    const row = words[cell + OUTPUT] * classes + (classes === 1 ? 0 : words[cell + FLOW] % classes);
    const wasEmpty = this.fifos.push(row * this.ports + centre, cell) === 1;
    if (wasEmpty && this.expectedOf(row, words[cell + INPUT]) === centre) this.list(row, centre);
  }

  release(output: number): boolean {
    for (let row = output * this.classes; row < (output + 1) * this.classes; row++) {
      if (this.readyEnds[2 * row + 1] === 0) continue;
      this.releaseFrom(row);
      return true;
    }
    return false;
  }

  /** Drops what is held, and expects every flow at the first of a new number of centres. */
  restart(centres: number): void {
    const { fifos, ledger, ports, classes } = this;
    for (let output = 0; output < ports; output++) {
      const end = (output + 1) * classes * ports;
      for (let fifo = output * classes * ports; fifo < end && ledger.heldAtOutput(output) > 0; fifo++)
        while (fifos.length(fifo) > 0) ledger.lose(fifos.pop(fifo), fifo % ports, 'output');
    }
    this.centres = centres;
    this.expected.fill(0);
    this.readyEnds.fill(0);
  }

  private releaseFrom(row: number): void {
    const { ports, readyEnds, fifos, ledger } = this;
    const { words } = ledger;
    const first = row * ports;
    const start = readyEnds[2 * row];
    const centre = this.ready[first + start];
    readyEnds[2 * row] = start + 1 === ports ? 0 : start + 1;
    readyEnds[2 * row + 1]--;
    const cell = fifos.pop(first + centre);
    const input = words[cell + INPUT];
    // The expectation moves once, and only here. Moving it when a FIFO is listed too stalls the output.
    this.expected[first + input] = centre + 1 === this.centres ? 0 : centre + 1;
    const behind = fifos.head(first + centre);
    if (behind >= 0 && this.expectedOf(row, words[behind + INPUT]) === centre) this.list(row, centre);
    // Only this input's expectation has moved, so no FIFO is listed twice.
    const next = this.expectedOf(row, input);
    const follower = next === centre ? -1 : fifos.head(first + next);
    if (follower >= 0 && words[follower + INPUT] === input) this.list(row, next);
    ledger.depart(cell);
  }

  private expectedOf(row: number, input: number): number {
    const centre = this.expected[row * this.ports + input];
    return this.paths ? this.paths.usableFrom(input, Math.floor(row / this.classes), centre) : centre;
  }

  private list(row: number, centre: number): void {
    const { ports, readyEnds } = this;
    const end = readyEnds[2 * row] + readyEnds[2 * row + 1]++;
    this.ready[row * ports + (end < ports ? end : end - ports)] = centre;
  }
}
