import { InputError, requireInteger } from './errors.js';

/**
 * A bipartite graph held as bitsets, with a matching that is repaired as edges come and go.
 * Pinned pairs are never moved by a repair.
 */
export class Matching {
  /** -1 where a row or a column is unmatched. */
  readonly columnOf: Int32Array;
  readonly rowOf: Int32Array;
  private readonly words: number;
  private readonly edges: Int32Array;
  private readonly pinnedColumns: Int32Array;
  private readonly freeColumns: Int32Array;
  private readonly seenColumns: Int32Array;
  private readonly reachedFrom: Int32Array;
  private readonly queue: Int32Array;

  constructor(readonly size: number) {
    this.words = (size + 31) >> 5;
    this.edges = new Int32Array(size * this.words);
    this.pinnedColumns = new Int32Array(this.words);
    this.freeColumns = new Int32Array(this.words);
    this.seenColumns = new Int32Array(this.words);
    this.columnOf = new Int32Array(size);
    this.rowOf = new Int32Array(size);
    this.reachedFrom = new Int32Array(size);
    this.queue = new Int32Array(size);
    this.clear();
  }

  /** Removes every edge, pair and pin. */
  clear(): void {
    this.edges.fill(0);
    this.pinnedColumns.fill(0);
    this.freeColumns.fill(-1);
    this.columnOf.fill(-1);
    this.rowOf.fill(-1);
  }

  allows(row: number, column: number): boolean {
    return (this.edges[row * this.words + (column >> 5)] & (1 << column)) !== 0;
  }

  allow(row: number, column: number): void {
    this.edges[row * this.words + (column >> 5)] |= 1 << column;
  }

  /** Removes an edge, and the pair and pin on it. */
  forbid(row: number, column: number): void {
    this.edges[row * this.words + (column >> 5)] &= ~(1 << column);
    if (this.columnOf[row] === column) this.release(row);
  }

  /** Whether neither end belongs to a pinned pair. */
  canPin(row: number, column: number): boolean {
    return !this.isPinned(column) && (this.columnOf[row] < 0 || !this.isPinned(this.columnOf[row]));
  }

  /** Pairs the two, leaving their partners unmatched. */
  pin(row: number, column: number): void {
    this.release(row);
    if (this.rowOf[column] >= 0) this.release(this.rowOf[column]);
    this.pair(row, column);
    this.pinnedColumns[column >> 5] |= 1 << column;
  }

  /** Pins a pair only if the matching, which must be perfect, can stay so. */
  tryPin(row: number, column: number): boolean {
    const oldColumn = this.columnOf[row];
    const oldRow = this.rowOf[column];
    this.pin(row, column);
    if (oldRow === row || this.augment(oldRow)) return true;
    this.release(row);
    this.pair(row, oldColumn);
    this.pair(oldRow, column);
    return false;
  }

  /** Matches the unmatched rows, stopping at the first that cannot be. True if the matching is perfect. */
  complete(): boolean {
    for (let row = 0; row < this.size; row++) {
      if (this.columnOf[row] < 0 && !this.augment(row)) return false;
    }
    return true;
  }

  /** Matches one more row along a shortest alternating path. Changes nothing if there is none. */
  augment(root: number): boolean {
    const { words, edges, freeColumns, seenColumns, reachedFrom, queue, rowOf } = this;
    for (let word = 0; word < words; word++) seenColumns[word] = this.pinnedColumns[word];
    queue[0] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      const row = queue[head];
      for (let word = 0; word < words; word++) {
        const free = edges[row * words + word] & freeColumns[word];
        if (free === 0) continue;
        this.flipPath(row, word * 32 + lowestBit(free));
        return true;
      }
      for (let word = 0; word < words; word++) {
        let fresh = edges[row * words + word] & ~seenColumns[word];
        seenColumns[word] |= fresh;
        for (; fresh !== 0; fresh &= fresh - 1) {
          const column = word * 32 + lowestBit(fresh);
          reachedFrom[column] = row;
          queue[tail++] = rowOf[column];
        }
      }
    }
    return false;
  }

  private flipPath(lastRow: number, freeColumn: number): void {
    for (let row = lastRow, column = freeColumn; ; row = this.reachedFrom[column]) {
      const vacated = this.columnOf[row];
      this.pair(row, column);
      if (vacated < 0) return;
      column = vacated;
    }
  }

  private isPinned(column: number): boolean {
    return (this.pinnedColumns[column >> 5] & (1 << column)) !== 0;
  }

  private pair(row: number, column: number): void {
    this.columnOf[row] = column;
    this.rowOf[column] = row;
    this.freeColumns[column >> 5] &= ~(1 << column);
  }

  private release(row: number): void {
    const column = this.columnOf[row];
    if (column < 0) return;
    this.columnOf[row] = this.rowOf[column] = -1;
    this.freeColumns[column >> 5] |= 1 << column;
    this.pinnedColumns[column >> 5] &= ~(1 << column);
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

export function toMatching(outputs: ArrayLike<number | null>, ports: number): Int32Array {
  if ((outputs as ArrayLike<unknown> | undefined)?.length !== ports)
    throw new InputError(`outputs must list ${ports} inputs`);
  const inputOf = new Int32Array(ports).fill(-1);
  return Int32Array.from(outputs, (given, input) => {
    const output = requireInteger(`outputs[${input}]`, given ?? -1, -1, ports - 1);
    if (output < 0) return -1;
    if (inputOf[output] >= 0)
      throw new InputError(`inputs ${inputOf[output]} and ${input} both want output ${output}`);
    inputOf[output] = input;
    return output;
  });
}
