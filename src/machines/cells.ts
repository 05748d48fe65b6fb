import type { State } from './state.js';

// A cell is the place of its first word in `Cells.words`. These are its fields.
export const NEXT = 0;
/** -1 in a dummy. */
export const FLOW = 1;
/** The flow's entry for this copy's output. */
export const BRANCH = 2;
export const INPUT = 3;
export const OUTPUT = 4;
/** Counts its flow's cells from 0. */
export const INDEX = 5;
export const ARRIVED = 6;
/** The slot from which its lag is counted: by default, when an output-queued switch would send it. */
export const DUE = 7;
/** What it is sorted by. */
export const STAMP = 8;
/** The copy for the flow's next output, or -1. Copies travel as one until they reach a central buffer. */
export const SIBLING = 9;
export const CENTRE = 10;
export const CROSSED = 11;
const CELL_WORDS = 12;

/** A switch's cell memory. */
export class Cells {
  readonly words: Int32Array;
  /** The cells in use, the cells ever used, and the head of the free list. */
  private readonly book: Int32Array;

  constructor(
    state: State,
    readonly capacity: number,
  ) {
    this.words = state.int32(capacity * CELL_WORDS);
    this.book = state.int32(3);
  }

  get used(): number {
    return this.book[0];
  }

  get room(): number {
    return this.capacity - this.book[0];
  }

  /** There must be room. */
  take(): number {
    const { book } = this;
    if (book[0]++ === book[1]) return CELL_WORDS * book[1]++;
    const cell = book[2];
    book[2] = this.words[cell + NEXT];
    return cell;
  }

  copy(cell: number): number {
    const copy = this.take();
    this.words.copyWithin(copy, cell, cell + CELL_WORDS);
    return copy;
  }

  free(cell: number): void {
    this.words[cell + NEXT] = this.book[2];
    this.book[2] = cell;
    this.book[0]--;
  }
}

/** Queues of cells, linked through the cells themselves. */
export class Fifos {
  /** For each queue: its length, head and tail. */
  private readonly ends: Int32Array;
  private readonly words: Int32Array;

  constructor(
    state: State,
    private readonly cells: Cells,
    queues: number,
  ) {
    this.ends = state.int32(3 * queues);
    this.words = cells.words;
  }

  length(queue: number): number {
    return this.ends[3 * queue];
  }

  /** -1 if it is empty. */
  head(queue: number): number {
    return this.ends[3 * queue] > 0 ? this.ends[3 * queue + 1] : -1;
  }

  /** Returns the new length. */
  push(queue: number, cell: number): number {
    const { ends } = this;
    const at = 3 * queue;
    if (ends[at] === 0) ends[at + 1] = cell;
    else this.words[ends[at + 2] + NEXT] = cell;
    ends[at + 2] = cell;
    return ++ends[at];
  }

  /** It must not be empty. */
  pop(queue: number): number {
    const { ends } = this;
    const cell = ends[3 * queue + 1];
    ends[3 * queue + 1] = this.words[cell + NEXT];
    ends[3 * queue]--;
    return cell;
  }

  /** Keeps a queue in order of one field, then of arrival, then of input. Returns the new length. */
  insertBy(field: number, queue: number, cell: number): number {
    const { ends, words } = this;
    const at = 3 * queue;
    if (ends[at] === 0 || !this.precedes(field, cell, ends[at + 2])) return this.push(queue, cell);
    let before = -1;
    let after = ends[at + 1];
    for (let left = this.cells.capacity; left > 0 && !this.precedes(field, cell, after); left--) {
      before = after;
      after = words[after + NEXT];
    }
    words[cell + NEXT] = after;
    if (before < 0) ends[at + 1] = cell;
    else words[before + NEXT] = cell;
    return ++ends[at];
  }

  private precedes(field: number, one: number, other: number): boolean {
    const { words } = this;
    const difference =
      words[one + field] - words[other + field] ||
      words[one + ARRIVED] - words[other + ARRIVED] ||
      words[one + INPUT] - words[other + INPUT];
    return difference < 0;
  }
}

/** What a cell's descriptor takes in a board's fast memory. Payloads are the packet buffer's business. */
export const DESCRIPTOR_BYTES = 16;
