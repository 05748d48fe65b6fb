import { OVERFLOW, STORE, WRITE } from '../../events.js';
import type { Instruments } from '../../instruments.js';
import { BlockLists, NONE } from './block-lists.js';
import { DRAM_QUEUE_BLOCKS, dramAfter, TAIL_BLOCKS, WRITE_SLOTS, type TailShape } from './geometry.js';

const HELD_UNITS = 0;
const JOINED_DRAM = 1;

/** Gathers each flow's arrivals into blocks, and queues each full block for the next DRAM of that flow. */
export class PolledTail {
  /** Full blocks, in a list for each flow and DRAM, so that a short-cut always takes the first of a list. */
  readonly blocks: BlockLists;
  /** Each flow's unfinished block. */
  readonly openIndex: Int32Array;
  readonly openUnits: Int32Array;
  readonly openDram: Int32Array;
  /** A ring through each DRAM's cells in the order that they filled. It starts at `firstRing` + the DRAM. */
  private readonly newer: Int32Array;
  private readonly older: Int32Array;
  private readonly firstRing: number;
  private readonly filledSlot: Int32Array;
  private readonly waiting: Int32Array;
  private readonly registers: Int32Array;

  constructor(
    private readonly shape: TailShape,
    private readonly instruments: Instruments,
  ) {
    const { queues, drams, tailBlocks } = shape;
    const { state } = instruments;
    // One more cell stands for the bus, since a block may fill and be written in the same slot.
    const cells = (this.firstRing = tailBlocks + 1);
    this.blocks = new BlockLists(state, queues * drams, cells);
    this.openIndex = state.int32(queues);
    this.openUnits = state.int32(queues);
    this.openDram = state.int32(queues);
    this.newer = state.int32(cells + drams);
    this.older = state.int32(cells + drams);
    this.filledSlot = state.int32(cells);
    this.waiting = state.int32(drams);
    this.registers = state.int32(2);
    for (let ring = cells; ring < cells + drams; ring++) this.newer[ring] = this.older[ring] = ring;
  }

  get heldUnits(): number {
    return this.registers[HELD_UNITS];
  }

  /** At most a block's worth, cut where the flow's block ends. */
  store(queue: number, units: number): void {
    const room = this.shape.blockUnits - this.openUnits[queue];
    this.storePiece(queue, Math.min(units, room));
    if (units >= room) this.queueFullBlock(queue);
    if (units > room) this.storePiece(queue, units - room);
  }

  /** Starts to write the block that has waited longest for this DRAM. Gives the cell that it left, or NONE. */
  write(dram: number): number {
    if (this.waiting[dram] === 0) return NONE;
    const { blocks, instruments } = this;
    const cell = this.takeOldest(dram);
    instruments.emit(WRITE, blocks.queue[cell], blocks.index[cell], blocks.units[cell], dram);
    instruments.gauge(WRITE_SLOTS, instruments.slot - this.filledSlot[cell] + this.shape.accessSlots);
    return cell;
  }

  /** Asked just after a write: whether the planted fault starts a second on the same DRAM. */
  writesTwice(dram: number): boolean {
    return this.waiting[dram] > 0 && this.instruments.strikes('bank-conflict');
  }

  /** Removes the flow's oldest full block for this DRAM, which must exist, and gives the cell that it left. */
  takeFull(queue: number, dram: number): number {
    const { newer, older } = this;
    const cell = this.blocks.shift(queue * this.shape.drams + dram);
    newer[older[cell]] = newer[cell];
    older[newer[cell]] = older[cell];
    this.waiting[dram]--;
    this.registers[HELD_UNITS] -= this.shape.blockUnits;
    return cell;
  }

  /** Removes the flow's unfinished block. The next begins where it stopped, for the next DRAM. */
  takeOpen(queue: number): void {
    this.registers[HELD_UNITS] -= this.openUnits[queue];
    this.beginBlock(queue);
  }

  /** Measures after the slot's writes. Only the DRAM queue that a block last joined can have grown. */
  endSlot(): void {
    const { blocks, instruments, shape } = this;
    const dram = this.registers[JOINED_DRAM];
    if (blocks.used > shape.tailBlocks || this.waiting[dram] > shape.dramQueueBlocks)
      instruments.fail(OVERFLOW, blocks.queue[this.takeOldest(dram)]);
    instruments.gauge(TAIL_BLOCKS, blocks.used);
    instruments.gauge(DRAM_QUEUE_BLOCKS, this.waiting[dram]);
  }

  private takeOldest(dram: number): number {
    return this.takeFull(this.blocks.queue[this.newer[this.firstRing + dram]], dram);
  }

  private storePiece(queue: number, units: number): void {
    this.instruments.emit(STORE, queue, (this.openIndex[queue] + this.openUnits[queue]) | 0, units);
    this.openUnits[queue] += units;
    this.registers[HELD_UNITS] += units;
  }

  private queueFullBlock(queue: number): void {
    const { newer, older, shape } = this;
    const dram = this.openDram[queue];
    const cell = this.blocks.push(queue * shape.drams + dram, queue, this.openIndex[queue], shape.blockUnits);
    const ring = this.firstRing + dram;
    older[cell] = older[ring];
    newer[cell] = ring;
    newer[older[ring]] = cell;
    older[ring] = cell;
    this.filledSlot[cell] = this.instruments.slot;
    this.waiting[dram]++;
    this.registers[JOINED_DRAM] = dram;
    this.beginBlock(queue);
  }

  private beginBlock(queue: number): void {
    this.openIndex[queue] += this.openUnits[queue];
    this.openUnits[queue] = 0;
    this.openDram[queue] = dramAfter(this.openDram[queue], this.shape.drams);
  }
}
