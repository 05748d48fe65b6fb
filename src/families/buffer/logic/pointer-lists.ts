import type { State } from '../../../machines/state.js';
import { FreeList, NONE } from './free-list.js';

// The array holds a register, then a record for each address, then one for each list.
const BLOCKS = 0;

const BLOCK_WORDS = 2;
const QUEUE = 1;
const INDEX = 2;

const LIST_WORDS = 2;
/** NONE if the list is empty. */
const FIRST = 0;
const LAST = 1;

/** FIFO lists that share one memory as hardware does, with every access to the pointer memory counted. */
export class PointerLists {
  readonly free: FreeList;
  private readonly words: Int32Array;
  private readonly firstList: number;

  constructor(state: State, lists: number, blocks: number) {
    this.free = new FreeList(state, blocks);
    this.firstList = BLOCK_WORDS * (1 + blocks);
    this.words = state.int32(this.firstList + LIST_WORDS * lists, NONE);
    this.words[BLOCKS] = 0;
  }

  get blocks(): number {
    return this.words[BLOCKS];
  }

  isEmpty(list: number): boolean {
    return this.words[this.firstList + LIST_WORDS * list + FIRST] < 0;
  }

  queueAt(address: number): number {
    return this.words[BLOCK_WORDS * address + QUEUE];
  }

  indexAt(address: number): number {
    return this.words[BLOCK_WORDS * address + INDEX];
  }

  /** False if the memory is full. */
  push(list: number, queue: number, index: number): boolean {
    const { words } = this;
    const ends = this.firstList + LIST_WORDS * list;
    const address = this.free.take();
    if (address < 0) return false;
    words[BLOCK_WORDS * address + QUEUE] = queue;
    words[BLOCK_WORDS * address + INDEX] = index;
    if (words[ends + FIRST] < 0) words[ends + FIRST] = address;
    else this.free.link(words[ends + LAST], address);
    words[ends + LAST] = address;
    words[BLOCKS]++;
    return true;
  }

  /** Frees the oldest block of a list that has one. Its address stays good to read until the next push. */
  shift(list: number): number {
    const { words } = this;
    const ends = this.firstList + LIST_WORDS * list;
    const address = words[ends + FIRST];
    words[ends + FIRST] = address === words[ends + LAST] ? NONE : this.free.follow(address);
    this.free.release(address);
    words[BLOCKS]--;
    return address;
  }
}
