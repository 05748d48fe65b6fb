import { LOOSE_FOREST_WASM } from './generated/wasm.js';
import type { SparseMatrix } from './sparse-matrix.js';
import { wasmModule, type WasmExports } from './wasm-module.js';

interface Kernel extends WasmExports {
  reserve(count: number): void;
  /** 0 to 4: rows, columns, values, amounts, order. */
  addressOf(array: number): number;
  sparsify(size: number, count: number, ways: number): void;
}

const instantiate = wasmModule(LOOSE_FOREST_WASM);

/** Splits a matrix in two with given line sums, so that the entries which both halves share form a forest. */
export class TwoWaySplit {
  /** The first half's part of each entry, in units of 1/ways of a cell. */
  amounts = new Float64Array(0);
  /** The caller lists every entry here as 2 × entry, plus 1 if it should grow when it closes a cycle. */
  order = new Int32Array(0);
  private rows = new Int32Array(0);
  private columns = new Int32Array(0);
  private values = new Float64Array(0);
  private readonly kernel = instantiate() as Kernel;

  /** Starts with `share` units of every cell in the first half. */
  begin({ count, row, column, value }: SparseMatrix, share: number): void {
    if (count > this.values.length) this.reserve(2 * count);
    const { rows, columns, values, amounts } = this;
    for (let entry = 0; entry < count; entry++) {
      rows[entry] = row[entry];
      columns[entry] = column[entry];
      values[entry] = value[entry];
      amounts[entry] = share * value[entry];
    }
  }

  /** Cancels every cycle and rounds to whole cells, which moves no line sum by a whole cell. */
  finish(matrix: SparseMatrix, ways: number, first: SparseMatrix, second: SparseMatrix): void {
    const { size, count, row, column, value } = matrix;
    const { amounts } = this;
    this.kernel.sparsify(size, count, ways);
    first.clear();
    second.clear();
    for (let entry = 0; entry < count; entry++) {
      const cells = amounts[entry] / ways;
      if (cells > 0) first.push(row[entry], column[entry], cells);
      if (cells < value[entry]) second.push(row[entry], column[entry], value[entry] - cells);
    }
    first.finish();
    second.finish();
  }

  private reserve(count: number): void {
    const { kernel } = this;
    kernel.reserve(count);
    this.rows = new Int32Array(kernel.memory.buffer, kernel.addressOf(0), count);
    this.columns = new Int32Array(kernel.memory.buffer, kernel.addressOf(1), count);
    this.values = new Float64Array(kernel.memory.buffer, kernel.addressOf(2), count);
    this.amounts = new Float64Array(kernel.memory.buffer, kernel.addressOf(3), count);
    this.order = new Int32Array(kernel.memory.buffer, kernel.addressOf(4), count);
  }
}
