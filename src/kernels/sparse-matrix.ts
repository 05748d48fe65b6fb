import { atLeast, extended, largest } from './arrays.js';

/**
 * The positive entries of a square matrix, row by row. One instance is refilled for every frame.
 * A *line* is a row or a column: row r is line r, and column c is line size + c.
 */
export class SparseMatrix {
  count = 0;
  total = 0;
  largestLineSum = 0;
  /** The most entries in any one line. */
  largestLineCount = 0;
  row = new Int32Array(64);
  column = new Int32Array(64);
  value = new Float64Array(64);
  readonly lineSum: Float64Array;
  readonly lineCount: Int32Array;
  /** Line l owns places lineStart[l] to lineStart[l + 1] - 1 of `entriesByLine()`. For a row these are its entries. */
  readonly lineStart: Int32Array;
  private byLine = new Int32Array(0);
  private readonly cursor: Int32Array;

  constructor(readonly size: number) {
    this.lineSum = new Float64Array(2 * size);
    this.lineCount = new Int32Array(2 * size);
    this.lineStart = new Int32Array(2 * size + 1);
    this.cursor = new Int32Array(2 * size + 1);
  }

  static fromDense(size: number, cells: ArrayLike<number>): SparseMatrix {
    return new SparseMatrix(size).load(cells);
  }

  load(cells: ArrayLike<number>): this {
    const { size } = this;
    this.clear();
    for (let row = 0, cell = 0; row < size; row++) {
      for (let column = 0; column < size; column++, cell++) {
        if (cells[cell] > 0) this.push(row, column, cells[cell]);
      }
    }
    return this.finish();
  }

  clear(): void {
    this.count = 0;
  }

  /** Entries must come row by row, and `finish` must follow the last. */
  push(row: number, column: number, value: number): void {
    const entry = this.count++;
    if (entry === this.value.length) {
      this.row = extended(this.row, this.count);
      this.column = extended(this.column, this.count);
      this.value = extended(this.value, this.count);
    }
    this.row[entry] = row;
    this.column[entry] = column;
    this.value[entry] = value;
  }

  finish(): this {
    const { size, count, row, column, value, lineSum, lineCount, lineStart } = this;
    lineSum.fill(0);
    lineCount.fill(0);
    let total = 0;
    for (let entry = 0; entry < count; entry++) {
      lineSum[row[entry]] += value[entry];
      lineSum[size + column[entry]] += value[entry];
      lineCount[row[entry]]++;
      lineCount[size + column[entry]]++;
      total += value[entry];
    }
    for (let line = 0; line < 2 * size; line++) lineStart[line + 1] = lineStart[line] + lineCount[line];
    this.total = total;
    this.largestLineSum = largest(lineSum);
    this.largestLineCount = largest(lineCount);
    return this;
  }

  /** Every entry twice, grouped by row and then by column, in ascending order within a line. */
  entriesByLine(): Int32Array {
    const { size, count, column, cursor } = this;
    const byLine = (this.byLine = atLeast(this.byLine, 2 * count));
    cursor.set(this.lineStart);
    for (let entry = 0; entry < count; entry++) {
      byLine[entry] = entry;
      byLine[cursor[size + column[entry]]++] = entry;
    }
    return byLine;
  }

  toDense(cells: Float64Array = new Float64Array(this.size * this.size)): Float64Array {
    const { size, count, row, column, value } = this;
    cells.fill(0);
    for (let entry = 0; entry < count; entry++) cells[row[entry] * size + column[entry]] = value[entry];
    return cells;
  }
}
