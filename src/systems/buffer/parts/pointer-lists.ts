import type { State } from '../../state.js';
import { FreeList, NONE } from './free-list.js';

/** FIFO lists that share one memory as hardware does, with every access to the pointer memory counted. */
export class PointerLists {
  readonly free: FreeList;
  /** By address. */
  readonly queue: Int32Array;
  readonly index: Int32Array;
  /** By list. */
  readonly length: Int32Array;
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly total: Int32Array;

  constructor(state: State, lists: number, blocks: number) {
    this.free = new FreeList(state, blocks);
    this.queue = state.int32(blocks);
    this.index = state.int32(blocks);
    this.length = state.int32(lists);
    this.first = state.int32(lists);
    this.last = state.int32(lists);
    this.total = state.int32(1);
  }

  get blocks(): number {
    return this.total[0];
  }

  /** False if the memory is full. */
  push(list: number, queue: number, index: number): boolean {
    const address = this.free.take();
    if (address === NONE) return false;
    this.queue[address] = queue;
    this.index[address] = index;
    if (this.length[list]++ === 0) this.first[list] = address;
    else this.free.link(this.last[list], address);
    this.last[list] = address;
    this.total[0]++;
    return true;
  }

  /** Frees the oldest block of a list that has one. Its address stays good to read until the next push. */
  shift(list: number): number {
    const address = this.first[list];
    if (--this.length[list] > 0) this.first[list] = this.free.follow(address);
    this.free.release(address);
    this.total[0]--;
    return address;
  }
}
