import { extended } from './arrays.js';

/** A binary heap of integer items, least key first. */
export class MinHeap {
  length = 0;
  private keys = new Float64Array(64);
  private items = new Int32Array(64);

  /** Infinity when the heap is empty. */
  get leastKey(): number {
    return this.length === 0 ? Infinity : this.keys[0];
  }

  get leastItem(): number {
    return this.items[0];
  }

  clear(): void {
    this.length = 0;
  }

  push(key: number, item: number): void {
    let place = this.length++;
    if (place === this.keys.length) {
      this.keys = extended(this.keys, this.length);
      this.items = extended(this.items, this.length);
    }
    const { keys, items } = this;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[place] = keys[parent];
      items[place] = items[parent];
      place = parent;
    }
    keys[place] = key;
    items[place] = item;
  }

  pop(): number {
    const { keys, items } = this;
    const least = items[0];
    const length = --this.length;
    const key = keys[length];
    let place = 0;
    for (let child = 1; child < length; child = 2 * place + 1) {
      // No branch: the outcome is a coin toss. Past the end lies `key` itself, which stops the loop.
      child += +(keys[child + 1] < keys[child]);
      if (keys[child] >= key) break;
      keys[place] = keys[child];
      items[place] = items[child];
      place = child;
    }
    keys[place] = key;
    items[place] = items[length];
    return least;
  }
}
