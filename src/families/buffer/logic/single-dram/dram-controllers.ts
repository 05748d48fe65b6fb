import type { BufferMeters } from '../../meters.js';
import type { BlockStore } from './block-store.js';
import { TaggedMemory } from './tagged-memory.js';

/** Decides when, and in which bank, blocks are written and read. */
export interface DramController {
  /** For a block that it has claimed from the tail. Fetches come at least b slots apart. */
  fetch(queue: number, address: number): void;
  /** Once a slot, after any fetch. */
  step(slot: number): void;
}

const [QUEUE, ADDRESS, WRITE_END_SLOT] = [0, 1, 2];

/** One wide DRAM that does a write and a read in any b slots. */
export class WideDram implements DramController {
  private readonly writing: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    private readonly store: BlockStore,
  ) {
    this.writing = meters.state.int32(3);
  }

  fetch(queue: number, address: number): void {
    const { store, writing } = this;
    const { slot } = this.meters;
    if (slot < writing[WRITE_END_SLOT] && writing[QUEUE] === queue && writing[ADDRESS] === address)
      store.intercept(queue, address, slot + store.blockUnits);
    else store.read(queue, address, 0, slot + store.blockUnits);
  }

  step(slot: number): void {
    const { store, writing } = this;
    const queue = store.tail.nextReady();
    if (queue < 0) return;
    if (store.heldBlocks === store.capacityBlocks) {
      store.refuseWrite();
    } else if (slot >= writing[WRITE_END_SLOT] || this.meters.strikes('bank-conflict')) {
      writing[QUEUE] = queue;
      writing[ADDRESS] = store.tail.claim(queue);
      writing[WRITE_END_SLOT] = slot + store.blockUnits;
      store.write(queue, writing[ADDRESS], 0);
    }
  }
}

/** Two halves, each good for one access in a period of b slots. The read picks its half and the write gets the other. */
export class PingPongDram implements DramController {
  private readonly halfOfBlock: TaggedMemory;
  private readonly heldBlocks: Int32Array;
  /** The fetch that waits for the next period. */
  private readonly wanted: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    private readonly store: BlockStore,
  ) {
    this.halfOfBlock = new TaggedMemory(meters.state, store.capacityBlocks);
    this.heldBlocks = meters.state.int32(2);
    this.wanted = meters.state.int32(2, -1);
  }

  fetch(queue: number, address: number): void {
    this.wanted[QUEUE] = queue;
    this.wanted[ADDRESS] = address;
  }

  step(slot: number): void {
    const { store, wanted, heldBlocks } = this;
    if (slot % store.blockUnits !== store.blockUnits - 1) return;
    if (wanted[QUEUE] < 0) {
      this.writeTo(heldBlocks[1] < heldBlocks[0] ? 1 : 0);
      return;
    }
    const half = this.halfOfBlock.take(wanted[QUEUE], wanted[ADDRESS]);
    heldBlocks[half]--;
    store.read(wanted[QUEUE], wanted[ADDRESS], half, slot + store.blockUnits);
    wanted[QUEUE] = -1;
    this.writeTo(store.tail.nextReady() >= 0 && this.meters.strikes('bank-conflict') ? half : 1 - half);
  }

  private writeTo(half: number): void {
    const { store } = this;
    const queue = store.tail.nextReady();
    if (queue < 0) return;
    if (2 * this.heldBlocks[half] === store.capacityBlocks) {
      store.refuseWrite();
      return;
    }
    const address = store.tail.claim(queue);
    this.heldBlocks[half]++;
    this.halfOfBlock.put(queue, address, half);
    store.write(queue, address, half);
  }
}
