import type { State } from '../../../../machines/state.js';

/** The delay line of requests: the lookahead, and any latency register behind it. */
export class RequestLine {
  private readonly queues: Int32Array;
  private readonly mask: number;

  constructor(state: State, delaySlots: number) {
    this.queues = state.int32(2 ** (32 - Math.clz32(delaySlots)), -1);
    this.mask = this.queues.length - 1;
  }

  enter(slot: number, queue: number): void {
    this.queues[slot & this.mask] = queue;
  }

  /** The queue requested in a slot at most the delay ago, or -1. */
  enteredIn(slot: number): number {
    return this.queues[slot & this.mask];
  }
}
