import { InputError, quote } from './errors.js';
import type { SparseMatrix } from './sparse-matrix.js';

export const MAX_PORTS = 1024;

/** With MAX_PORTS, this keeps every total and product in the planners below 2^53, so doubles stay exact. */
export const MAX_LINE_SUM = 2 ** 40;

/** A square matrix of whole numbers: one array, row by row, or an array of rows. */
export type MatrixInput = ArrayLike<number> | readonly ArrayLike<number>[];

/** Validates a caller's matrix while loading it into `target`, whose size it must have. */
export function loadCounts(target: SparseMatrix, matrix: MatrixInput): SparseMatrix {
  const { size } = target;
  if (!isList(matrix)) throw new InputError(`the demand must be a matrix, not ${quote(matrix)}`);
  const nested = isList(matrix[0]);
  if (matrix.length !== (nested ? size : size * size)) {
    const expected = nested
      ? `rows, but ${size} ports need ${size}`
      : `cells, but ${size} ports need ${size ** 2}`;
    throw new InputError(`the demand has ${matrix.length} ${expected}`);
  }
  target.clear();
  for (let row = 0; row < size; row++) {
    const cells = nested ? matrix[row] : matrix;
    if (!isList(cells) || (nested && cells.length !== size)) {
      throw new InputError(`row ${row} of the demand must have ${size} cells`);
    }
    loadRow(target, row, cells as ArrayLike<number>, nested ? 0 : row * size);
  }
  if (target.finish().largestLineSum > MAX_LINE_SUM) {
    const line = target.lineSum.indexOf(target.largestLineSum);
    throw new InputError(
      `${line < size ? 'row' : 'column'} ${line % size} of the demand sums to ${target.largestLineSum} cells; ` +
        `the limit is 2^40`,
    );
  }
  return target;
}

function loadRow(target: SparseMatrix, row: number, cells: ArrayLike<number>, offset: number): void {
  for (let column = 0; column < target.size; column++) {
    const value = cells[offset + column];
    if (value === 0) continue;
    if (!Number.isInteger(value) || value < 0) {
      throw new InputError(
        `the demand from input ${row} to output ${column} must be a whole number of cells, 0 or more, ` +
          `not ${quote(value)}`,
      );
    }
    target.push(row, column, value);
  }
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function toRows(size: number, cells: Float64Array): number[][] {
  return Array.from({ length: size }, (_, row) => Array.from(cells.subarray(row * size, (row + 1) * size)));
}
