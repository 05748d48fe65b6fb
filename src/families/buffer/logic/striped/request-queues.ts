import type { State } from '../../../../machines/state.js';

// The array holds a pair of counts for each DRAM, and then each DRAM's ring of requests, which are pairs too.
const PUSHED = 0;
const SHIFTED = 1;

const QUEUE = 0;
const SLOT = 1;

/** A FIFO of block requests for each DRAM. */
export class RequestQueues {
  /** Of each FIFO; a power of two, so that the counts may wrap. */
  readonly capacity: number;
  private readonly words: Int32Array;

  constructor(
    state: State,
    private readonly drams: number,
    leastCapacity: number,
  ) {
    const capacity = 2 ** Math.ceil(Math.log2(leastCapacity));
    this.words = state.int32(2 * drams * (1 + capacity));
    this.capacity = capacity | 0;
  }

  length(dram: number): number {
    return (this.words[2 * dram + PUSHED] - this.words[2 * dram + SHIFTED]) | 0;
  }

  /** False if the FIFO is full. */
  push(dram: number, queue: number, slot: number): boolean {
    const { words } = this;
    if (this.length(dram) === this.capacity) return false;
    const at = this.place(dram, words[2 * dram + PUSHED]++);
    words[at + QUEUE] = queue;
    words[at + SLOT] = slot;
    return true;
  }

  oldestSlot(dram: number): number {
    return this.words[this.place(dram, this.words[2 * dram + SHIFTED]) + SLOT];
  }

  /** Removes the oldest request, and gives its queue. */
  shift(dram: number): number {
    return this.words[this.place(dram, this.words[2 * dram + SHIFTED]++) + QUEUE];
  }

  private place(dram: number, count: number): number {
    return 2 * (this.drams + dram * this.capacity + (count & (this.capacity - 1)));
  }
}
