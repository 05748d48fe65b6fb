import { READ, SHORTCUT, WRITE } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import type { Flight } from './head-cache.js';
import { ABSENT, TaggedMemory } from './tagged-memory.js';
import type { TailPool } from './tail-pool.js';

const DRAM_GAUGE = 2;
export const STRANDED_GAUGE = 3;

/** The DRAM's contents, and the moves in and out of it. When they may happen is a controller's business. */
export class BlockStore {
  private readonly blocks: TaggedMemory;

  constructor(
    private readonly meters: BufferMeters,
    readonly tail: TailPool,
    private readonly flight: Flight,
    readonly blockUnits: number,
    readonly capacityBlocks: number,
  ) {
    this.blocks = new TaggedMemory(meters.state, capacityBlocks);
  }

  get heldBlocks(): number {
    return this.blocks.held;
  }

  write(queue: number, address: number, bank: number): void {
    const data = this.tail.drain(queue, address, this.blockUnits);
    this.blocks.put(queue, address, data);
    this.meters.gauge(DRAM_GAUGE, this.blocks.held);
    if (data !== ABSENT) this.meters.emit(WRITE, queue, data, this.blockUnits, bank);
  }

  /** Leaves the tail's ready block where it is, for want of room where it would have to go. */
  refuseWrite(): void {
    this.tail.turnAway();
    this.meters.gauge(STRANDED_GAUGE, this.capacityBlocks - this.blocks.held);
  }

  read(queue: number, address: number, bank: number, landingSlot: number): void {
    const data = this.takeBlock(queue, address);
    if (data === ABSENT || this.meters.strikes('skip-fetch')) return;
    this.meters.emit(READ, queue, data, this.blockUnits, bank);
    this.flight.send(landingSlot, queue, address, data, this.blockUnits);
  }

  /** Takes a block from the write that is under way, with no access. */
  intercept(queue: number, address: number, landingSlot: number): void {
    const data = this.blocks.take(queue, address);
    if (data === ABSENT) return;
    this.meters.emit(SHORTCUT, queue, data, this.blockUnits);
    this.flight.send(landingSlot, queue, address, data, this.blockUnits);
  }

  /** The block at the address, unless a fault exchanges it with the queue's next. */
  private takeBlock(queue: number, address: number): number {
    const { blocks, blockUnits } = this;
    const data = blocks.take(queue, address);
    const next = blocks.take(queue, address + blockUnits);
    const isSwapped = next !== ABSENT && this.meters.strikes('swap-blocks');
    if (next !== ABSENT) blocks.put(queue, address + blockUnits, isSwapped ? data : next);
    return isSwapped ? next : data;
  }
}
