import { Matching } from './matching.js';
import type { SparseMatrix } from './sparse-matrix.js';

/** Receives each permutation with its weight. `columnOf` is reused, so copy what you keep. */
export type PermutationSink = (weight: number, columnOf: Int32Array) => void;

/** Writes a matrix of whole numbers as a weighted sum of permutations (Birkhoff and von Neumann). */
export class Decomposition {
  private readonly cells: Float64Array;
  private readonly deficit: Float64Array;
  private readonly matching: Matching;
  private readonly blanked: Int32Array;
  private realCells: Float64Array | undefined;

  constructor(private readonly size: number) {
    this.cells = new Float64Array(size * size);
    this.deficit = new Float64Array(2 * size);
    this.matching = new Matching(size);
    this.blanked = new Int32Array(size);
  }

  /**
   * Pads the matrix and peels perfect matchings off it, so the weights add up to its largest line sum.
   * Only entries of at least `threshold` are matched; it halves whenever they hold no perfect matching.
   */
  peel(matrix: SparseMatrix, emit: PermutationSink, threshold = 1): void {
    const { size, cells, matching } = this;
    const { columnOf } = matching;
    this.pad(matrix);
    matching.clear();
    for (let left = matrix.largestLineSum, least = threshold; left > 0; least = Math.ceil(least / 2)) {
      for (let row = 0, cell = 0; row < size; row++) {
        for (let column = 0; column < size; column++, cell++) {
          if (cells[cell] >= least) matching.allow(row, column);
        }
      }
      while (matching.complete()) {
        let weight = Infinity;
        for (let row = 0; row < size; row++) weight = Math.min(weight, cells[row * size + columnOf[row]]);
        emit(weight, columnOf);
        left -= weight;
        for (let row = 0; row < size; row++) {
          if ((cells[row * size + columnOf[row]] -= weight) < least) matching.forbid(row, columnOf[row]);
        }
      }
    }
  }

  /** Edge colouring: emits exactly as many matchings as the largest line sum, with -1 for idle rows. */
  colour(matrix: SparseMatrix, emit: (columnOf: Int32Array) => void): void {
    const { size, blanked } = this;
    const real = (this.realCells = matrix.toDense(this.realCells));
    this.peel(matrix, (weight, columnOf) => {
      for (let copy = 0; copy < weight; copy++) {
        for (let row = 0; row < size; row++) {
          blanked[row] = real[row * size + columnOf[row]]-- > 0 ? columnOf[row] : -1;
        }
        emit(blanked);
      }
    });
  }

  /** Raises every line to the largest line sum, using the positive entries first. */
  private pad(matrix: SparseMatrix): void {
    const { size, deficit } = this;
    matrix.toDense(this.cells);
    for (let line = 0; line < 2 * size; line++) deficit[line] = matrix.largestLineSum - matrix.lineSum[line];
    for (let entry = 0; entry < matrix.count; entry++) this.fill(matrix.row[entry], matrix.column[entry]);
    for (let row = 0, column = 0; row < size && column < size;) {
      this.fill(row, column);
      if (deficit[row] === 0) row++;
      else column++;
    }
  }

  private fill(row: number, column: number): void {
    const { size, deficit } = this;
    const padding = Math.min(deficit[row], deficit[size + column]);
    this.cells[row * size + column] += padding;
    deficit[row] -= padding;
    deficit[size + column] -= padding;
  }
}
