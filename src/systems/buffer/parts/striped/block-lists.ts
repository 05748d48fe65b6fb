import type { State } from '../../../state.js';

export const NONE = -1;

const FREE = 0;
const USED = 1;

/** A memory of `capacity` cells that FIFO lists share. A cell holds one block: which units of which queue. */
export class BlockLists {
  readonly queue: Int32Array;
  readonly index: Int32Array;
  readonly units: Int32Array;
  /** Each list's oldest cell, or NONE. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  private readonly last: Int32Array;
  private readonly registers: Int32Array;

  constructor(state: State, lists: number, capacity: number) {
    this.queue = state.int32(capacity);
    this.index = state.int32(capacity);
    this.units = state.int32(capacity);
    this.next = state.int32(capacity, NONE);
    this.first = state.int32(lists, NONE);
    this.last = state.int32(lists);
    this.registers = state.int32(2);
    for (let cell = 1; cell < capacity; cell++) this.next[cell - 1] = cell;
    if (capacity === 0) this.registers[FREE] = NONE;
  }

  get used(): number {
    return this.registers[USED];
  }

  /** Gives the cell taken, or NONE if the memory is full. */
  push(list: number, queue: number, index: number, units: number): number {
    const { registers, next } = this;
    const cell = registers[FREE];
    if (cell === NONE) return NONE;
    registers[FREE] = next[cell];
    registers[USED]++;
    this.queue[cell] = queue;
    this.index[cell] = index;
    this.units[cell] = units;
    next[cell] = NONE;
    if (this.first[list] === NONE) this.first[list] = cell;
    else next[this.last[list]] = cell;
    this.last[list] = cell;
    return cell;
  }

  /** Frees the oldest cell of a list that has one. It can still be read until the next push. */
  shift(list: number): number {
    const { registers, next } = this;
    const cell = this.first[list];
    this.first[list] = next[cell];
    next[cell] = registers[FREE];
    registers[FREE] = cell;
    registers[USED]--;
    return cell;
  }
}
