import { atLeast } from '../../../../kernels/arrays.js';
import { greater } from '../../../../kernels/branchless.js';
import { FastAssignment } from '../../../../kernels/fast-assignment.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Draft } from './draft.js';

/** Entries and lines visited in about half a millisecond. */
const WORK_UNIT = 24_000;
const STRIDE = 8;

/**
 * The entries still waiting while `auto` takes configurations off a demand. They stay packed at the
 * front of flat arrays, so that one plain loop visits them all.
 */
export class Backlog {
  /** The work of all matchings so far, in WORK_UNITs: a clock that reads the same on every machine. */
  work = 0;
  count = 0;
  input = new Int32Array(0);
  /** As a line number: ports + the output. */
  outputLine = new Int32Array(0);
  /** Where the entry's weight goes in `assignment.weights`. */
  cell = new Int32Array(0);
  cells = new Float64Array(0);
  readonly lineSum: Float64Array;
  readonly lineCount: Int32Array;
  /** The cells waiting on each line's pair in the last matching; 0 if the line is idle. */
  readonly matchedCells: Float64Array;
  readonly assignment: FastAssignment;
  private entry = new Int32Array(0);
  private readonly placeOfCell: Int32Array;

  constructor(readonly ports: number) {
    this.assignment = new FastAssignment(ports);
    this.placeOfCell = new Int32Array(this.assignment.weights.length).fill(-1);
    this.lineSum = new Float64Array(2 * ports);
    this.lineCount = new Int32Array(2 * ports);
    this.matchedCells = new Float64Array(2 * ports);
  }

  load(demand: SparseMatrix): void {
    const { ports, placeOfCell } = this;
    const { stride } = this.assignment;
    while (this.count > 0) this.remove(this.count - 1);
    const { count, row, column, value } = demand;
    const input = (this.input = atLeast(this.input, count));
    const outputLine = (this.outputLine = atLeast(this.outputLine, count));
    const cell = (this.cell = atLeast(this.cell, count));
    const cells = (this.cells = atLeast(this.cells, count));
    const entry = (this.entry = atLeast(this.entry, count));
    for (let place = 0; place < count; place++) {
      input[place] = row[place];
      outputLine[place] = ports + column[place];
      cell[place] = row[place] * stride + column[place];
      cells[place] = value[place];
      entry[place] = placeOfCell[cell[place]] = place;
    }
    this.count = count;
    this.lineSum.set(demand.lineSum);
    this.lineCount.set(demand.lineCount);
  }

  /** Writes each line's largest entry into `perLine`. */
  largestCells(perLine: Float64Array): Float64Array {
    const { count, input, outputLine, cells } = this;
    perLine.fill(0);
    // Neighbours mostly share an input. Striding past them keeps each update from waiting for the last.
    for (let first = 0; first < STRIDE; first++) {
      for (let place = first; place < count; place += STRIDE) {
        perLine[input[place]] = greater(perLine[input[place]], cells[place]);
        perLine[outputLine[place]] = greater(perLine[outputLine[place]], cells[place]);
      }
    }
    return perLine;
  }

  /** Matches by the weights that the caller wrote for every waiting entry, which must be positive. */
  match(tolerance: number): void {
    const { ports, placeOfCell, cells, matchedCells } = this;
    const { stride, columnOf } = this.assignment;
    this.assignment.solve(tolerance);
    let matchedSum = 0;
    this.work += (this.count + 8 * ports) / WORK_UNIT;
    for (let input = 0; input < ports; input++) {
      const place = placeOfCell[input * stride + columnOf[input]];
      matchedCells[input] = matchedCells[ports + columnOf[input]] = place < 0 ? 0 : cells[place];
      matchedSum += matchedCells[input];
    }
    // Weights within the tolerance of 0 can all be passed over, and then no pass would end.
    if (matchedSum === 0) this.match(0);
  }

  /** Runs the last matching for `slots`, as a new configuration of `draft`. */
  serve(slots: number, draft: Draft): void {
    const { ports, placeOfCell, cells, lineSum, lineCount } = this;
    const { stride, columnOf } = this.assignment;
    const first = draft.add(slots);
    const { entries } = draft;
    for (let input = 0; input < ports; input++) {
      const place = placeOfCell[input * stride + columnOf[input]];
      entries[first + input] = place < 0 ? -1 : this.entry[place];
      if (place < 0) continue;
      const outputLine = ports + columnOf[input];
      const served = cells[place] < slots ? cells[place] : slots;
      lineSum[input] -= served;
      lineSum[outputLine] -= served;
      if ((cells[place] -= served) > 0) continue;
      lineCount[input]--;
      lineCount[outputLine]--;
      this.remove(place);
    }
  }

  private remove(place: number): void {
    const { cell, placeOfCell } = this;
    const last = --this.count;
    placeOfCell[cell[last]] = place;
    placeOfCell[cell[place]] = -1;
    this.assignment.weights[cell[place]] = 0;
    cell[place] = cell[last];
    this.input[place] = this.input[last];
    this.outputLine[place] = this.outputLine[last];
    this.cells[place] = this.cells[last];
    this.entry[place] = this.entry[last];
  }
}
