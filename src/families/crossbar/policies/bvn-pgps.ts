/**
 * Orders weighted permutations as packetised generalised processor sharing would: the l-th turn of permutation k
 * is stamped l / weight, and each slot plays the least stamp left. Ties go to the lowest k.
 */
export class PgpsOrder {
  /** The number of each permutation's next turn, from 1. */
  readonly turns: number[];
  private readonly heap: number[];

  constructor(private readonly weights: readonly number[]) {
    this.turns = weights.map(() => 1);
    this.heap = weights.map((_, term) => term).sort((a, b) => this.compare(a, b));
  }

  next(): number {
    const { heap } = this;
    const played = heap[0];
    this.turns[played]++;
    let place = 0;
    for (let child = 1; child < heap.length; place = child, child = 2 * child + 1) {
      if (child + 1 < heap.length && this.compare(heap[child + 1], heap[child]) < 0) child++;
      if (this.compare(played, heap[child]) < 0) break;
      heap[place] = heap[child];
    }
    heap[place] = played;
    return played;
  }

  /** Cross-multiplied, since a rounded quotient would misorder ties. */
  private compare(one: number, other: number): number {
    const { turns, weights } = this;
    return turns[one] * weights[other] - turns[other] * weights[one] || one - other;
  }
}

export function pgpsSequence(weights: readonly number[], slots: number): number[] {
  const order = new PgpsOrder(weights);
  return Array.from({ length: slots }, () => order.next());
}
