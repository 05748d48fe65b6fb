import type { State } from '../../../../machines/state.js';

// These parts keep each record's words side by side in one array, since the cost of a slot is mostly the number
// of arrays and cache lines that it touches.

/** No cell, queue or DRAM. */
export const NONE = -1;

// The array holds two registers, then the cells, then the lists.
const FREE = 0;
const USED = 1;

export const CELL_WORDS = 4;
const QUEUE = 0;
const INDEX = 1;
const UNITS = 2;
const NEXT = 3;

const LIST_WORDS = 2;
const FIRST = 0;
const LAST = 1;

/**
 * A memory of `capacity` cells that FIFO lists share. A cell holds one block: which units of which queue. It is
 * named by its offset, which is positive, and may end with `ownerWords` that the lists leave alone.
 */
export class BlockLists {
  /** Just past the last cell. */
  readonly cellsEnd: number;
  readonly words: Int32Array;
  private readonly cellWords: number;

  constructor(state: State, lists: number, capacity: number, ownerWords = 0) {
    const cellWords = (this.cellWords = CELL_WORDS + ownerWords);
    const end = (this.cellsEnd = cellWords * (capacity + 1));
    this.words = state.int32(end + LIST_WORDS * lists, NONE);
    this.words[USED] = 0;
    for (let cell = end - cellWords; cell > 0; cell -= cellWords) {
      this.words[cell + NEXT] = this.words[FREE];
      this.words[FREE] = cell;
    }
  }

  get used(): number {
    return this.words[USED];
  }

  queueOf(cell: number): number {
    return this.words[cell + QUEUE];
  }

  indexOf(cell: number): number {
    return this.words[cell + INDEX];
  }

  unitsOf(cell: number): number {
    return this.words[cell + UNITS];
  }

  /** The list's oldest cell, or NONE. */
  first(list: number): number {
    return this.words[this.cellsEnd + LIST_WORDS * list + FIRST];
  }

  /** The cell behind this one in its list, or NONE. */
  after(cell: number): number {
    return this.words[cell + NEXT];
  }

  /** Gives the cell taken, or NONE if the memory is full. */
  push(list: number, queue: number, index: number, units: number): number {
    const { words } = this;
    const ends = this.cellsEnd + LIST_WORDS * list;
    const cell = words[FREE];
    if (cell < 0) return cell;
    words[FREE] = words[cell + NEXT];
    words[USED]++;
    words[cell + QUEUE] = queue;
    words[cell + INDEX] = index;
    words[cell + UNITS] = units;
    words[cell + NEXT] = NONE;
    // A mask, since whether the list is empty is too hard to predict for a branch.
    const ifEmpty = words[ends + FIRST] >> 31;
    words[((ends + FIRST) & ifEmpty) | ((words[ends + LAST] + NEXT) & ~ifEmpty)] = cell;
    words[ends + LAST] = cell;
    return cell;
  }

  /** Frees the oldest cell of a list that has one. It can still be read until the next push. */
  shift(list: number): number {
    const { words } = this;
    const ends = this.cellsEnd + LIST_WORDS * list;
    const cell = words[ends + FIRST];
    words[ends + FIRST] = words[cell + NEXT];
    words[cell + NEXT] = words[FREE];
    words[FREE] = cell;
    words[USED]--;
    return cell;
  }

  /**
   * Reads the oldest cell of each of these lists, for the cache's sake. In loops this short the processor waits for
   * many misses at once. What is read overwrites `lists`, so that the compiler cannot drop the reads.
   */
  prefetch(lists: Int32Array, count: number): void {
    const { words, cellsEnd } = this;
    const lastWord = this.cellWords - 1;
    for (let at = 0; at < count; at++) lists[at] = words[cellsEnd + LIST_WORDS * lists[at] + FIRST];
    for (let at = 0; at < count; at++) {
      // An empty list reads the registers instead, and a cell may straddle two cache lines.
      const cell = lists[at] & ~(lists[at] >> 31);
      lists[at] = words[cell] ^ words[cell + lastWord];
    }
  }

  /** Exchanges the data of two cells of one queue. */
  swap(cell: number, other: number): void {
    const index = this.indexOf(cell);
    this.words[cell + INDEX] = this.indexOf(other);
    this.words[other + INDEX] = index;
  }
}
