import { OVERFLOW, STORE, WRITE } from '../../events.js';
import type { Instruments } from '../../instruments.js';
import { BlockLists, NONE } from './block-lists.js';
import { DRAM_QUEUE_BLOCKS, dramAfter, TAIL_BLOCKS, WRITE_SLOTS, type TailShape } from './geometry.js';

// A flow's unfinished block.
const FLOW_WORDS = 4;
const INDEX = 0;
const UNITS = 1;
const DRAM = 2;

// `rings` holds two registers, then a link at the offset of each cell, then one that anchors each DRAM's ring.
const HELD_UNITS = 0;
const JOINED_DRAM = 1;

const LINK_WORDS = 4;
const NEWER = 0;
const OLDER = 1;
const FILLED_SLOT = 2;
/** In an anchor. */
const WAITING = 3;

/** Gathers each flow's arrivals into blocks, and queues each full block for the next DRAM of that flow. */
export class PolledTail {
  /** Full blocks, in a list for each flow and DRAM, so that a short-cut always takes the first of a list. */
  readonly blocks: BlockLists;
  private readonly flows: Int32Array;
  /** Each DRAM's cells in the order that they filled. */
  private readonly rings: Int32Array;

  constructor(
    private readonly shape: TailShape,
    private readonly instruments: Instruments,
  ) {
    const { queues, drams, tailBlocks } = shape;
    const { state } = instruments;
    // One more cell stands for the bus, since a block may fill and be written in the same slot.
    this.blocks = new BlockLists(state, queues * drams, tailBlocks + 1);
    this.flows = state.int32(FLOW_WORDS * queues);
    this.rings = state.int32(this.anchorOf(drams));
    for (let dram = 0; dram < drams; dram++) {
      const anchor = this.anchorOf(dram);
      this.rings[anchor + NEWER] = this.rings[anchor + OLDER] = anchor;
    }
  }

  get heldUnits(): number {
    return this.rings[HELD_UNITS];
  }

  openIndex(queue: number): number {
    return this.flows[FLOW_WORDS * queue + INDEX];
  }

  openUnits(queue: number): number {
    return this.flows[FLOW_WORDS * queue + UNITS];
  }

  openDram(queue: number): number {
    return this.flows[FLOW_WORDS * queue + DRAM];
  }

  /** At most a block's worth, cut where the flow's block ends. */
  store(queue: number, units: number): void {
    const { flows, instruments } = this;
    const flow = FLOW_WORDS * queue;
    const room = this.shape.blockUnits - flows[flow + UNITS];
    const piece = Math.min(units, room);
    instruments.emit(STORE, queue, (flows[flow + INDEX] + flows[flow + UNITS]) | 0, piece);
    flows[flow + UNITS] += piece;
    this.rings[HELD_UNITS] += units;
    if (units < room) return;
    this.queueFullBlock(queue);
    flows[flow + UNITS] = units - room;
    if (units > room) instruments.emit(STORE, queue, flows[flow + INDEX], units - room);
  }

  /** Starts to write the block that has waited longest for this DRAM. Gives the cell that it left, or NONE. */
  write(dram: number): number {
    const { blocks, instruments, rings } = this;
    const anchor = this.anchorOf(dram);
    const cell = rings[anchor + NEWER];
    if (cell === anchor) return NONE;
    const queue = blocks.queueOf(cell);
    this.takeFull(queue, dram);
    instruments.emit(WRITE, queue, blocks.indexOf(cell), blocks.unitsOf(cell), dram);
    instruments.gauge(WRITE_SLOTS, instruments.slot - rings[cell + FILLED_SLOT] + this.shape.accessSlots);
    return cell;
  }

  /** Asked just after a write: whether the planted fault starts a second on the same DRAM. */
  writesTwice(dram: number): boolean {
    return this.rings[this.anchorOf(dram) + WAITING] > 0 && this.instruments.strikes('bank-conflict');
  }

  /** Removes the flow's oldest full block for this DRAM, which must exist, and gives the cell that it left. */
  takeFull(queue: number, dram: number): number {
    const { rings, shape } = this;
    const cell = this.blocks.shift(queue * shape.drams + dram);
    const newer = rings[cell + NEWER];
    const older = rings[cell + OLDER];
    rings[older + NEWER] = newer;
    rings[newer + OLDER] = older;
    rings[this.anchorOf(dram) + WAITING]--;
    rings[HELD_UNITS] -= shape.blockUnits;
    return cell;
  }

  /** Removes the flow's unfinished block. The next begins where it stopped, for the next DRAM. */
  takeOpen(queue: number): void {
    this.rings[HELD_UNITS] -= this.openUnits(queue);
    this.beginBlock(FLOW_WORDS * queue);
  }

  /** Measures after the slot's writes. Only the DRAM queue that a block last joined can have grown. */
  endSlot(): void {
    const { blocks, instruments, rings, shape } = this;
    const anchor = this.anchorOf(rings[JOINED_DRAM]);
    if (blocks.used > shape.tailBlocks || rings[anchor + WAITING] > shape.dramQueueBlocks) {
      const queue = blocks.queueOf(rings[anchor + NEWER]);
      this.takeFull(queue, rings[JOINED_DRAM]);
      instruments.fail(OVERFLOW, queue);
    }
    instruments.gauge(TAIL_BLOCKS, blocks.used);
    instruments.gauge(DRAM_QUEUE_BLOCKS, rings[anchor + WAITING]);
  }

  private queueFullBlock(queue: number): void {
    const { flows, rings, shape } = this;
    const flow = FLOW_WORDS * queue;
    const dram = flows[flow + DRAM];
    const cell = this.blocks.push(queue * shape.drams + dram, queue, flows[flow + INDEX], shape.blockUnits);
    const anchor = this.anchorOf(dram);
    const newest = rings[anchor + OLDER];
    rings[cell + OLDER] = newest;
    rings[cell + NEWER] = anchor;
    rings[cell + FILLED_SLOT] = this.instruments.slot;
    rings[newest + NEWER] = rings[anchor + OLDER] = cell;
    rings[anchor + WAITING]++;
    rings[JOINED_DRAM] = dram;
    this.beginBlock(flow);
  }

  private beginBlock(flow: number): void {
    const { flows } = this;
    flows[flow + INDEX] += flows[flow + UNITS];
    flows[flow + UNITS] = 0;
    flows[flow + DRAM] = dramAfter(flows[flow + DRAM], this.shape.drams);
  }

  private anchorOf(dram: number): number {
    return this.blocks.cellsEnd + LINK_WORDS * dram;
  }
}
