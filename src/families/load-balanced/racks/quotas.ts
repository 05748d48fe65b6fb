/**
 * The question that each slot of a G-G schedule asks: choose allowed cells of a square so that every row and
 * column has its quota. Rows are bitmaps of `words` words.
 */
export class Quotas {
  readonly words: number;
  readonly allowed: Int32Array;
  readonly chosen: Int32Array;
  readonly rowsLeft: Int32Array;
  readonly columnsLeft: Int32Array;

  constructor(readonly size: number) {
    this.words = (size + 31) >> 5;
    this.allowed = new Int32Array(size * this.words);
    this.chosen = new Int32Array(size * this.words);
    this.rowsLeft = new Int32Array(size);
    this.columnsLeft = new Int32Array(size);
  }

  has(bitmaps: Int32Array, row: number, column: number): boolean {
    return (bitmaps[row * this.words + (column >> 5)] & (1 << column)) !== 0;
  }

  flip(bitmaps: Int32Array, row: number, column: number): void {
    bitmaps[row * this.words + (column >> 5)] ^= 1 << column;
  }
}

/** Works on one `Quotas`, again and again. */
export interface QuotaSolver {
  /** Starts from nothing chosen, and takes what is easy. */
  begin(): void;
  /** Meets the remaining quotas. False if no choice does. */
  finish(): boolean;
}
