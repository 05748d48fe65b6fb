import type { State } from '../../../../machines/state.js';

/** A counter for each queue, and which is largest, with ties to the lowest. A change costs O(log Q) at most. */
export class Tournament {
  private readonly counts: Int32Array;
  /** A binary tree from index 1. Leaves past the last queue never win. */
  private readonly winners: Int32Array;
  private readonly leaves: number;

  constructor(state: State, queues: number) {
    this.leaves = 2 ** (32 - Math.clz32(queues - 1));
    this.counts = state.int32(this.leaves, -(2 ** 31)).fill(0, 0, queues);
    this.winners = state.int32(2 * this.leaves);
    for (let node = 2 * this.leaves - 1; node > 0; node--)
      this.winners[node] = node >= this.leaves ? node - this.leaves : this.winners[2 * node];
  }

  get winner(): number {
    return this.winners[1];
  }

  countOf(queue: number): number {
    return this.counts[queue];
  }

  add(queue: number, amount: number): void {
    const { counts, winners } = this;
    counts[queue] += amount;
    for (let node = (this.leaves + queue) >> 1; node > 0; node >>= 1) {
      const left = winners[2 * node];
      const right = winners[2 * node + 1];
      const winner = counts[right] > counts[left] ? right : left;
      if (winner === winners[node] && winner !== queue) return;
      winners[node] = winner;
    }
  }
}
