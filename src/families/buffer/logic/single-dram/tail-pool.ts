import { OVERFLOW, STORE } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { RecordQueue } from './record-queue.js';
import { ABSENT, TaggedMemory } from './tagged-memory.js';

/** The tail SRAM, which gathers each queue's arrivals into blocks. */
export class TailPool {
  /** Each queue's units so far, with those that went round the tail. */
  readonly arrived: Int32Array;
  /** Where each queue's first unclaimed block starts. */
  readonly unclaimed: Int32Array;
  private readonly memory: TaggedMemory;
  /** Every queue with a full block, and some that have since lost it. */
  private readonly ready: RecordQueue;
  private readonly isListed: Int32Array;
  private readonly backedUp: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    queues: number,
    private readonly blockUnits: number,
    sizeUnits: number,
    firstAddress = 0,
  ) {
    const { state } = meters;
    this.arrived = state.int32(queues);
    this.unclaimed = state.int32(queues, firstAddress);
    this.memory = new TaggedMemory(state, sizeUnits);
    this.ready = new RecordQueue(state, queues, 1);
    this.isListed = state.int32(queues);
    this.backedUp = state.int32(1);
  }

  get held(): number {
    return this.memory.held;
  }

  /** Whether the DRAM has turned a block away since the tail last had none to write. */
  get isBackedUp(): boolean {
    return this.backedUp[0] === 1;
  }

  /** A unit that finds no room is lost, but keeps its place in its queue. */
  store(queue: number, hasRoom = true): void {
    const index = this.arrived[queue]++;
    if (hasRoom && this.memory.put(queue, index, index)) this.meters.emit(STORE, queue, index, 1);
    else this.meters.fail(OVERFLOW, queue);
    if (this.isListed[queue] === 1 || !this.hasBlock(queue)) return;
    this.isListed[queue] = 1;
    this.ready.words[this.ready.push()] = queue;
  }

  /** A queue with a full block, or -1. */
  nextReady(): number {
    const { ready } = this;
    for (; ready.length > 0; this.isListed[ready.words[ready.shift()]] = 0) {
      const queue = ready.words[ready.at(0)];
      if (this.hasBlock(queue)) return queue;
    }
    this.backedUp[0] = 0;
    return -1;
  }

  /** The DRAM has no room for the queue that `nextReady` gave, so the others get their turn first. */
  turnAway(): void {
    const { ready } = this;
    const queue = ready.words[ready.shift()];
    ready.words[ready.push()] = queue;
    this.backedUp[0] = 1;
  }

  /** Gives the address of the queue's next block, whose units stay until they are drained. */
  claim(queue: number): number {
    return (this.unclaimed[queue] += this.blockUnits) - this.blockUnits;
  }

  /** Frees a run of units, and gives the data of its first: ABSENT if any of them was lost. */
  drain(queue: number, address: number, units: number): number {
    let data = this.memory.take(queue, address);
    for (let unit = 1; unit < units; unit++)
      if (this.memory.take(queue, address + unit) !== data + unit) data = ABSENT;
    return data;
  }

  hasBlock(queue: number): boolean {
    return this.arrived[queue] - this.unclaimed[queue] >= this.blockUnits;
  }
}
