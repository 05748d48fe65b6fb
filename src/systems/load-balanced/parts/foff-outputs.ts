import { BitRows } from './bit-rows.js';
import { Fifos, FLOW, INPUT, OUTPUT } from './cells.js';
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
  private readonly listed: BitRows;
  private readonly holding: BitRows;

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
    this.listed = new BitRows(state, rows, ports);
    this.holding = new BitRows(state, rows, ports);
  }

  take(cell: number, centre: number): void {
    const { classes } = this;
    const { words } = this.ledger;
    const row = words[cell + OUTPUT] * classes + (classes === 1 ? 0 : words[cell + FLOW] % classes);
    if (this.fifos.push(row * this.ports + centre, cell) > 1) return;
    this.holding.set(row, centre);
    this.listIfReady(row, centre);
  }

  release(output: number): boolean {
    const { ports, readyEnds } = this;
    for (let row = output * this.classes; row < (output + 1) * this.classes; row++) {
      if (readyEnds[2 * row + 1] === 0) continue;
      const start = readyEnds[2 * row];
      const centre = this.ready[row * ports + start];
      readyEnds[2 * row] = start + 1 === ports ? 0 : start + 1;
      readyEnds[2 * row + 1]--;
      this.listed.clear(row, centre);
      const cell = this.fifos.pop(row * ports + centre);
      if (this.fifos.length(row * ports + centre) === 0) this.holding.clear(row, centre);
      const input = this.ledger.words[cell + INPUT];
      // The expectation moves once, and only here. Moving it when a FIFO is listed too stalls the output.
      this.expected[row * ports + input] = centre + 1 === this.centres ? 0 : centre + 1;
      this.ledger.depart(cell);
      this.listIfReady(row, centre);
      this.listIfReady(row, this.expectedOf(row, input));
      return true;
    }
    return false;
  }

  /** Drops what is held, and expects every flow at the first of a new number of centres. */
  restart(centres: number): void {
    const { fifos, holding, ports } = this;
    for (let row = 0; row < ports * this.classes; row++) {
      for (let centre = holding.next(row, 0); centre >= 0; centre = holding.next(row, centre + 1)) {
        while (fifos.length(row * ports + centre) > 0)
          this.ledger.lose(fifos.pop(row * ports + centre), centre, 'output');
      }
    }
    this.centres = centres;
    this.expected.fill(0);
    this.readyEnds.fill(0);
    this.listed.clearAll();
    holding.clearAll();
  }

  private expectedOf(row: number, input: number): number {
    const centre = this.expected[row * this.ports + input];
    return this.paths ? this.paths.usableFrom(input, Math.floor(row / this.classes), centre) : centre;
  }

  private listIfReady(row: number, centre: number): void {
    const { ports, readyEnds } = this;
    const head = this.fifos.head(row * ports + centre);
    if (head < 0 || this.listed.has(row, centre)) return;
    if (this.expectedOf(row, this.ledger.words[head + INPUT]) !== centre) return;
    const end = readyEnds[2 * row] + readyEnds[2 * row + 1]++;
    this.ready[row * ports + (end < ports ? end : end - ports)] = centre;
    this.listed.set(row, centre);
  }
}
