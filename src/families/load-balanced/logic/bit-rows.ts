import type { State } from '../../../machines/state.js';

/** Rows of flags, in which the next one set is found a word at a time. */
export class BitRows {
  private readonly words: number;
  private readonly bits: Int32Array;

  constructor(state: State, rows: number, columns: number) {
    this.words = (columns + 31) >> 5;
    this.bits = state.int32(rows * this.words);
  }

  set(row: number, column: number): void {
    this.bits[row * this.words + (column >> 5)] |= 1 << column;
  }

  clear(row: number, column: number): void {
    this.bits[row * this.words + (column >> 5)] &= ~(1 << column);
  }

  clearAll(): void {
    this.bits.fill(0);
  }

  /** The first column set, from `column` on, or -1. */
  next(row: number, column: number): number {
    const { words, bits } = this;
    for (let word = column >>> 5, mask = -1 << column; word < words; word++, mask = -1) {
      const found = bits[row * words + word] & mask;
      if (found !== 0) return 32 * word + 31 - Math.clz32(found & -found);
    }
    return -1;
  }

  /** Like `next`, but it wraps round. */
  nextAround(row: number, column: number): number {
    const found = this.next(row, column);
    return found >= 0 || column === 0 ? found : this.next(row, 0);
  }
}
