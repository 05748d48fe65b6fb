import type { State } from '../../../machines/state.js';
import type { ListsView } from '../checker-memories.js';
import { FreeList, NONE, type Reuse } from './free-list.js';

/** Hands out the block addresses of FIFO queues. Both operations take constant time. */
export interface QueueMemory {
  /** Where to write the queue's next block, or NONE if there is no room. */
  enqueue(queue: number): number;
  /** Where its oldest block is, or NONE if it is empty. */
  dequeue(queue: number): number;
}

export interface ListLayout {
  readonly queues: number;
  /** More than `queues`, since each queue holds one in reserve. */
  readonly pages: number;
  /** The blocks that share one pointer. */
  readonly pageBlocks: number;
  readonly reuse: Reuse;
  readonly cachePages: number;
}

/** Each tail points at an empty block reserved in advance, so a write never waits for the free list. */
export class LinkedListQueues implements QueueMemory {
  readonly free: FreeList;
  readonly head: Int32Array;
  readonly tail: Int32Array;
  private readonly pageBlocks: number;

  constructor(state: State, { queues, pages, pageBlocks, reuse, cachePages }: ListLayout) {
    this.pageBlocks = pageBlocks;
    this.free = new FreeList(state, pages, reuse, cachePages);
    this.head = state.int32(queues);
    this.tail = state.int32(queues);
    for (let queue = 0; queue < queues; queue++)
      this.head[queue] = this.tail[queue] = this.free.take() * pageBlocks;
    this.free.settle();
  }

  enqueue(queue: number): number {
    const address = this.tail[queue];
    if (this.endsPage(address)) {
      const page = this.free.take();
      if (page === NONE) return NONE;
      this.free.link(this.pageOf(address), page);
      this.free.settle();
      this.tail[queue] = page * this.pageBlocks;
    } else this.tail[queue]++;
    return address;
  }

  dequeue(queue: number): number {
    const address = this.head[queue];
    if (address === this.tail[queue]) return NONE;
    if (this.endsPage(address)) {
      this.head[queue] = this.free.follow(this.pageOf(address)) * this.pageBlocks;
      this.free.release(this.pageOf(address));
      this.free.settle();
    } else this.head[queue]++;
    return address;
  }

  view(): ListsView {
    const lists = Array.from(this.head, (head, queue) => ({
      first: this.pageOf(head),
      last: this.pageOf(this.tail[queue]),
    }));
    return { next: this.free.next, lists, ...this.free.view() };
  }

  private pageOf(address: number): number {
    return Math.floor(address / this.pageBlocks);
  }

  private endsPage(address: number): boolean {
    return (address + 1) % this.pageBlocks === 0;
  }
}

/** A fixed ring for each queue: no pointers, and no sharing. */
export class RingQueues implements QueueMemory {
  readonly length: Int32Array;
  private readonly oldest: Int32Array;

  constructor(
    state: State,
    queues: number,
    private readonly ringBlocks: number,
  ) {
    this.length = state.int32(queues);
    this.oldest = state.int32(queues);
  }

  enqueue(queue: number): number {
    return this.length[queue] === this.ringBlocks ? NONE : this.addressOf(queue, this.length[queue]++);
  }

  dequeue(queue: number): number {
    if (this.length[queue] === 0) return NONE;
    const address = this.addressOf(queue, 0);
    this.oldest[queue] = (this.oldest[queue] + 1) % this.ringBlocks;
    this.length[queue]--;
    return address;
  }

  /** Of the block this many places behind the oldest. */
  private addressOf(queue: number, place: number): number {
    return queue * this.ringBlocks + ((this.oldest[queue] + place) % this.ringBlocks);
  }
}
