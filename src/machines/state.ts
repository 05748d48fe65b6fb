import { InputError } from '../kernels/errors.js';

const MOST_WORDS = 2 ** 26;

/**
 * All that a slot-by-slot machine remembers. It takes its arrays from here while it is built and keeps nothing
 * else that changes, so it can be saved and restored whole, and cannot grow as it runs.
 */
export class State {
  words = 0;
  private readonly arrays: Int32Array[] = [];

  int32(length: number, fill = 0): Int32Array {
    if ((this.words += length) > MOST_WORDS)
      throw new InputError('this machine is too large to run: over 2^26 words of state');
    const array = new Int32Array(length).fill(fill);
    this.arrays.push(array);
    return array;
  }

  save(): Int32Array {
    const saved = new Int32Array(this.words);
    this.arrays.reduce((at, array) => (saved.set(array, at), at + array.length), 0);
    return saved;
  }

  restore(saved: Int32Array): void {
    if (saved.length !== this.words) {
      throw new InputError(
        `the starting state has ${saved.length} words, but this machine has ${this.words}`,
      );
    }
    this.arrays.reduce(
      (at, array) => (array.set(saved.subarray(at, at + array.length)), at + array.length),
      0,
    );
  }
}
