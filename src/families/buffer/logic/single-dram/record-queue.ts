import type { State } from '../../../../machines/state.js';

const [FIRST, LENGTH] = [0, 1];

/** A FIFO of records of `width` words. Its owner sizes it so that it cannot overrun. */
export class RecordQueue {
  readonly words: Int32Array;
  private readonly scalars: Int32Array;

  constructor(
    state: State,
    private readonly capacity: number,
    private readonly width: number,
  ) {
    this.words = state.int32(capacity * width);
    this.scalars = state.int32(2);
  }

  get length(): number {
    return this.scalars[LENGTH];
  }

  /** Where in `words` a record starts, counting from the oldest. */
  at(position: number): number {
    const index = this.scalars[FIRST] + position;
    return (index < this.capacity ? index : index - this.capacity) * this.width;
  }

  /** Adds a record, and says where to write it. */
  push(): number {
    if (this.length === this.capacity) throw new Error('a record queue overran');
    return this.at(this.scalars[LENGTH]++);
  }

  /** Drops the oldest record, and says where it can be read until the next push. */
  shift(): number {
    const at = this.at(0);
    if (++this.scalars[FIRST] === this.capacity) this.scalars[FIRST] = 0;
    this.scalars[LENGTH]--;
    return at;
  }
}
