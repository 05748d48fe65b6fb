import { atLeast } from './arrays.js';

const RUN = 8;

/** Orders indices by falling key, lower index first on ties. A merge sort that reuses its buffers. */
export class Ranking {
  private order = new Int32Array(0);
  private spare = new Int32Array(0);

  /** The first `count` places of the result hold the order, until the next call. */
  descending(keys: Float64Array, count: number): Int32Array {
    let from = (this.order = atLeast(this.order, count));
    let to = (this.spare = atLeast(this.spare, count));
    for (let index = 0; index < count; index++) {
      const runStart = index - (index % RUN);
      let place = index;
      for (; place > runStart && keys[from[place - 1]] < keys[index]; place--) from[place] = from[place - 1];
      from[place] = index;
    }
    for (let width = RUN; width < count; width *= 2) {
      for (let start = 0; start < count; start += 2 * width) {
        merge(keys, from, to, start, Math.min(start + width, count), Math.min(start + 2 * width, count));
      }
      const merged = to;
      to = from;
      from = merged;
    }
    return from;
  }
}

function merge(
  keys: Float64Array,
  from: Int32Array,
  to: Int32Array,
  start: number,
  middle: number,
  end: number,
): void {
  let left = start;
  let right = middle;
  let place = start;
  while (left < middle && right < end) {
    to[place++] = keys[from[right]] > keys[from[left]] ? from[right++] : from[left++];
  }
  while (left < middle) to[place++] = from[left++];
  while (right < end) to[place++] = from[right++];
}
