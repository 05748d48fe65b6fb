import type { Quotas, QuotaSolver } from '../racks/quotas.js';

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** A greedy pass and breadth-first repairs, all on bitmaps. The lowest index wins, as in a priority encoder. */
export class GreedyBacktrace implements QuotaSolver {
  /** The transpose of `chosen`. */
  private readonly chosenByColumn: Int32Array;
  private readonly openColumns: Int32Array;
  private readonly seenRows: Int32Array;
  private readonly seenColumns: Int32Array;
  private readonly rowBefore: Int32Array;
  private readonly columnBefore: Int32Array;
  private readonly queue: Int32Array;

  constructor(private readonly quotas: Quotas) {
    const { size, words } = quotas;
    this.chosenByColumn = new Int32Array(size * words);
    this.openColumns = new Int32Array(words);
    this.seenRows = new Int32Array(words);
    this.seenColumns = new Int32Array(words);
    this.rowBefore = new Int32Array(size);
    this.columnBefore = new Int32Array(size);
    this.queue = new Int32Array(size);
  }

  begin(): void {
    const { size, words, allowed, chosen, rowsLeft, columnsLeft } = this.quotas;
    const { openColumns } = this;
    chosen.fill(0);
    this.chosenByColumn.fill(0);
    openColumns.fill(0);
    for (let column = 0; column < size; column++) {
      if (columnsLeft[column] > 0) openColumns[column >> 5] |= 1 << column;
    }
    for (let row = 0; row < size; row++) {
      for (let word = 0; word < words; word++) {
        let takeable = allowed[row * words + word] & openColumns[word];
        for (; takeable !== 0 && rowsLeft[row] > 0; takeable &= takeable - 1) {
          const column = 32 * word + lowestBit(takeable);
          this.flip(row, column);
          this.spend(row, column);
        }
      }
    }
  }

  finish(): boolean {
    const { size, rowsLeft } = this.quotas;
    for (let row = 0; row < size; row++) {
      while (rowsLeft[row] > 0) if (!this.repair(row)) return false;
    }
    return this.openColumns.every((word) => word === 0);
  }

  /** Goes from rows to columns over allowed cells not chosen, and back over chosen ones. */
  private repair(root: number): boolean {
    const { words, allowed, chosen } = this.quotas;
    const { seenRows, seenColumns, openColumns, queue } = this;
    for (let word = 0; word < words; word++) seenRows[word] = seenColumns[word] = 0;
    seenRows[root >> 5] = 1 << root;
    queue[0] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      const row = queue[head];
      for (let word = 0; word < words; word++) {
        const open = allowed[row * words + word] & ~chosen[row * words + word] & openColumns[word];
        if (open === 0) continue;
        this.flipPath(root, row, 32 * word + lowestBit(open));
        return true;
      }
      for (let word = 0; word < words; word++) {
        let fresh = allowed[row * words + word] & ~chosen[row * words + word] & ~seenColumns[word];
        seenColumns[word] |= fresh;
        for (; fresh !== 0; fresh &= fresh - 1) tail = this.enter(row, 32 * word + lowestBit(fresh), tail);
      }
    }
    return false;
  }

  /** Queues the unseen rows that have chosen a column. Returns the queue's new length. */
  private enter(from: number, column: number, queued: number): number {
    const { words } = this.quotas;
    this.rowBefore[column] = from;
    for (let word = 0; word < words; word++) {
      let fresh = this.chosenByColumn[column * words + word] & ~this.seenRows[word];
      this.seenRows[word] |= fresh;
      for (; fresh !== 0; fresh &= fresh - 1) {
        const row = (this.queue[queued++] = 32 * word + lowestBit(fresh));
        this.columnBefore[row] = column;
      }
    }
    return queued;
  }

  private flipPath(root: number, lastRow: number, openColumn: number): void {
    this.spend(root, openColumn);
    this.flip(lastRow, openColumn);
    for (let row = lastRow; row !== root;) {
      const column = this.columnBefore[row];
      this.flip(row, column);
      row = this.rowBefore[column];
      this.flip(row, column);
    }
  }

  private flip(row: number, column: number): void {
    this.quotas.flip(this.quotas.chosen, row, column);
    this.quotas.flip(this.chosenByColumn, column, row);
  }

  private spend(row: number, column: number): void {
    this.quotas.rowsLeft[row]--;
    if (--this.quotas.columnsLeft[column] === 0) this.openColumns[column >> 5] ^= 1 << column;
  }
}
