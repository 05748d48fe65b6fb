import { atLeast } from '../../../../kernels/arrays.js';
import { Assignment, type WeightedEdges } from '../../../../kernels/assignment.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';

/** What is left of a demand while configurations are taken from it, in the form that `Assignment` reads. */
export class Residual implements WeightedEdges {
  readonly start: Int32Array;
  readonly end: Int32Array;
  column = new Int32Array(0);
  weight = new Float64Array(0);
  /** The cells still waiting on each edge. Emptied edges leave their row. */
  cells = new Float64Array(0);
  edgeCount = 0;
  readonly assignment: Assignment;

  constructor(readonly ports: number) {
    this.start = new Int32Array(ports);
    this.end = new Int32Array(ports);
    this.assignment = new Assignment(ports);
  }

  load(demand: SparseMatrix): void {
    const count = (this.edgeCount = demand.count);
    const column = (this.column = atLeast(this.column, count));
    const cells = (this.cells = atLeast(this.cells, count));
    this.weight = atLeast(this.weight, count);
    for (let edge = 0; edge < count; edge++) {
      column[edge] = demand.column[edge];
      cells[edge] = demand.value[edge];
    }
    for (let row = 0; row < this.ports; row++) {
      this.start[row] = demand.lineStart[row];
      this.end[row] = demand.lineStart[row + 1];
    }
  }

  /** Finds the matching that carries the most in `slots`, leaves it in `assignment`, and returns its cells. */
  matchFor(slots: number): number {
    const { ports, start, end, cells, weight } = this;
    for (let row = 0; row < ports; row++) {
      for (let edge = start[row], last = end[row]; edge < last; edge++) {
        weight[edge] = cells[edge] < slots ? cells[edge] : slots;
      }
    }
    return this.assignment.solve(this);
  }

  /** The output of each input in the last matching, or -1. */
  matchedOutputs(outputs: Int32Array): Int32Array {
    const { edgeOf } = this.assignment;
    for (let row = 0; row < this.ports; row++) outputs[row] = edgeOf[row] < 0 ? -1 : this.column[edgeOf[row]];
    return outputs;
  }

  leastMatchedCells(): number {
    return Math.min(
      ...Array.from(this.assignment.edgeOf, (edge) => (edge < 0 ? Infinity : this.cells[edge])),
    );
  }

  /** Runs the last matching for `slots`. Edge numbers change. */
  serveMatching(slots: number): void {
    const { ports, end, column, cells } = this;
    const { edgeOf } = this.assignment;
    for (let row = 0; row < ports; row++) {
      const edge = edgeOf[row];
      if (edge < 0 || (cells[edge] -= slots) > 0) continue;
      const last = --end[row];
      column[edge] = column[last];
      cells[edge] = cells[last];
      this.edgeCount--;
    }
  }
}
