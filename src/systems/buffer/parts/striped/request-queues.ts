import type { State } from '../../../state.js';

/** A FIFO of block requests for each DRAM. */
export class RequestQueues {
  /** Of each FIFO; a power of two. */
  readonly capacity: number;
  private readonly queue: Int32Array;
  private readonly slot: Int32Array;
  private readonly pushed: Int32Array;
  private readonly shifted: Int32Array;

  constructor(state: State, drams: number, leastCapacity: number) {
    this.capacity = 2 ** Math.ceil(Math.log2(leastCapacity));
    this.queue = state.int32(drams * this.capacity);
    this.slot = state.int32(drams * this.capacity);
    this.pushed = state.int32(drams);
    this.shifted = state.int32(drams);
  }

  length(dram: number): number {
    return (this.pushed[dram] - this.shifted[dram]) | 0;
  }

  /** False if the FIFO is full. */
  push(dram: number, queue: number, slot: number): boolean {
    if (this.length(dram) === this.capacity) return false;
    const at = this.place(dram, this.pushed[dram]++);
    this.queue[at] = queue;
    this.slot[at] = slot;
    return true;
  }

  oldestSlot(dram: number): number {
    return this.slot[this.place(dram, this.shifted[dram])];
  }

  /** Removes the oldest request, and gives its queue. */
  shift(dram: number): number {
    return this.queue[this.place(dram, this.shifted[dram]++)];
  }

  private place(dram: number, count: number): number {
    return dram * this.capacity + (count & (this.capacity - 1));
  }
}
