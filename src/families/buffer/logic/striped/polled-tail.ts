import { OVERFLOW, STORE, WRITE } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { BlockLists, CELL_WORDS, NONE } from './block-lists.js';
import { DRAM_QUEUE_BLOCKS, dramAfter, TAIL_BLOCKS, WRITE_SLOTS, type TailShape } from './geometry.js';

// `flows` holds three registers, then each flow's unfinished block.
const HELD_UNITS = 0;
const FULL_BLOCKS = 1;
const JOINED_DRAM = 2;

const FLOW_WORDS = 3;
const INDEX = 0;
const UNITS = 1;
const DRAM = 2;

// A cell's own words. Those in the tail are in a ring for each DRAM, in the order that they filled.
const NEWER = CELL_WORDS;
const OLDER = CELL_WORDS + 1;
const PLACE = CELL_WORDS + 2;
/** When the block came to its place. */
const SINCE_SLOT = CELL_WORDS + 3;
/** In the cell that anchors a ring. */
const WAITING = CELL_WORDS + 3;
const OWN_WORDS = 4;
const ANCHOR_WORDS = CELL_WORDS + OWN_WORDS;

const IN_TAIL = 0;
const IN_DRAM = 1;
const LOST = 2;

/** Gathers each flow's arrivals into blocks, and queues each full block for the next DRAM of that flow. */
export class PolledTail {
  /**
   * Full blocks, in a list for each flow and DRAM. They are written in that order, so a block keeps its cell when
   * it moves to DRAM, and a read or a short-cut always takes the first of a list.
   */
  readonly blocks: BlockLists;
  private readonly cells: Int32Array;
  private readonly flows: Int32Array;

  /** `storedBlocks` is what the tail and the DRAMs may hold together. With 0, a block is forgotten once written. */
  constructor(
    private readonly shape: TailShape,
    private readonly meters: BufferMeters,
    private readonly storedBlocks = 0,
  ) {
    const { queues, drams, tailBlocks } = shape;
    const { state } = meters;
    // One more cell stands for the bus, since a block may fill and be written in the same slot.
    const capacity = drams + (storedBlocks || tailBlocks) + 1;
    this.blocks = new BlockLists(state, queues * drams + 1, capacity, OWN_WORDS);
    this.cells = this.blocks.words;
    this.flows = state.int32(FLOW_WORDS * (1 + queues));
    for (let dram = 0; dram < drams; dram++) {
      const anchor = this.blocks.push(queues * drams, NONE, 0, 0);
      this.cells[anchor + NEWER] = this.cells[anchor + OLDER] = anchor;
      this.cells[anchor + WAITING] = 0;
    }
  }

  get heldUnits(): number {
    return this.flows[HELD_UNITS];
  }

  /** The DRAM of the block that this arrival would begin, or NONE if it fits the flow's unfinished one. */
  dramBegunBy(queue: number, units: number): number {
    const { flows, shape } = this;
    const flow = FLOW_WORDS * (1 + queue);
    const openUnits = flows[flow + UNITS];
    if (openUnits === 0) return flows[flow + DRAM];
    return openUnits + units <= shape.blockUnits ? NONE : dramAfter(flows[flow + DRAM], shape.drams);
  }

  /** At most a block's worth, cut where the flow's block ends. */
  store(queue: number, units: number): void {
    const { cells, flows, meters } = this;
    const flow = FLOW_WORDS * (1 + queue);
    const openUnits = flows[flow + UNITS];
    const { blockUnits, drams } = this.shape;
    const index = flows[flow + INDEX];
    const room = blockUnits - openUnits;
    const piece = Math.min(units, room);
    meters.emit(STORE, queue, (index + openUnits) | 0, piece, 0);
    flows[flow + UNITS] = openUnits + piece;
    flows[HELD_UNITS] += units;
    if (units < room) return;

    const dram = flows[flow + DRAM];
    const cell = this.blocks.push(queue * drams + dram, queue, index, blockUnits);
    flows[flow + INDEX] = index + blockUnits;
    flows[flow + UNITS] = units - room;
    flows[flow + DRAM] = dramAfter(dram, drams);
    if (cell < 0) meters.fail(OVERFLOW, queue);
    else {
      const anchor = ANCHOR_WORDS * (1 + dram);
      const newest = cells[anchor + OLDER];
      cells[cell + OLDER] = newest;
      cells[cell + NEWER] = anchor;
      cells[cell + PLACE] = IN_TAIL;
      cells[cell + SINCE_SLOT] = meters.slot;
      cells[newest + NEWER] = cells[anchor + OLDER] = cell;
      cells[anchor + WAITING]++;
      flows[FULL_BLOCKS]++;
      flows[JOINED_DRAM] = dram;
    }
    if (units > room) meters.emit(STORE, queue, flows[flow + INDEX], units - room, 0);
  }

  /** Starts to write the block that has waited longest for this DRAM, if there is one. */
  write(dram: number): void {
    const { blocks, cells, flows, meters } = this;
    const { blockUnits, accessSlots } = this.shape;
    const anchor = ANCHOR_WORDS * (1 + dram);
    if (cells[anchor + NEWER] === anchor) return;
    // The planted fault starts a second write on the same DRAM.
    do {
      const cell = cells[anchor + NEWER];
      const next = cells[cell + NEWER];
      meters.emit(WRITE, blocks.queueOf(cell), blocks.indexOf(cell), blockUnits, dram);
      meters.gauge(WRITE_SLOTS, meters.slot - cells[cell + SINCE_SLOT] + accessSlots);
      cells[anchor + NEWER] = next;
      cells[next + OLDER] = anchor;
      cells[anchor + WAITING]--;
      cells[cell + PLACE] = IN_DRAM;
      cells[cell + SINCE_SLOT] = meters.slot;
      flows[FULL_BLOCKS]--;
      flows[HELD_UNITS] -= blockUnits;
      if (this.storedBlocks === 0) blocks.shift(blocks.queueOf(cell) * this.shape.drams + dram);
    } while (meters.fault && cells[anchor + WAITING] > 0 && meters.strikes('bank-conflict'));
  }

  isInTail(cell: number): boolean {
    return this.cells[cell + PLACE] === IN_TAIL;
  }

  isInDram(cell: number): boolean {
    return this.cells[cell + PLACE] === IN_DRAM;
  }

  /** For a block in DRAM. */
  isBeingWritten(cell: number): boolean {
    return this.meters.slot < this.cells[cell + SINCE_SLOT] + this.shape.accessSlots;
  }

  /** Gives up a full block's room in the tail. */
  release(cell: number, dram: number): void {
    const { cells, flows } = this;
    const newer = cells[cell + NEWER];
    const older = cells[cell + OLDER];
    cells[older + NEWER] = newer;
    cells[newer + OLDER] = older;
    cells[ANCHOR_WORDS * (1 + dram) + WAITING]--;
    flows[FULL_BLOCKS]--;
    flows[HELD_UNITS] -= this.shape.blockUnits;
  }

  openIndex(queue: number): number {
    return this.flows[FLOW_WORDS * (1 + queue) + INDEX];
  }

  /** Closes the flow's unfinished block if it is for this DRAM, and gives its units, or 0. */
  takeOpen(queue: number, dram: number): number {
    const { flows } = this;
    const flow = FLOW_WORDS * (1 + queue);
    const units = flows[flow + UNITS];
    if (units === 0 || flows[flow + DRAM] !== dram) return 0;
    flows[HELD_UNITS] -= units;
    flows[flow + INDEX] += units;
    flows[flow + UNITS] = 0;
    flows[flow + DRAM] = dramAfter(dram, this.shape.drams);
    return units;
  }

  /** Measures after the slot's writes. Only the DRAM queue that a block last joined can have grown. */
  endSlot(): void {
    const { cells, flows, meters, shape } = this;
    const waiting = ANCHOR_WORDS * (1 + flows[JOINED_DRAM]) + WAITING;
    if (flows[FULL_BLOCKS] > shape.tailBlocks || cells[waiting] > shape.dramQueueBlocks) this.overflow();
    meters.gauge(TAIL_BLOCKS, flows[FULL_BLOCKS]);
    meters.gauge(DRAM_QUEUE_BLOCKS, cells[waiting]);
  }

  private overflow(): void {
    const dram = this.flows[JOINED_DRAM];
    const cell = this.cells[ANCHOR_WORDS * (1 + dram) + NEWER];
    const queue = this.blocks.queueOf(cell);
    this.meters.fail(OVERFLOW, queue);
    this.release(cell, dram);
    this.cells[cell + PLACE] = LOST;
    this.cells[cell + SINCE_SLOT] = this.meters.slot;
    if (this.storedBlocks === 0) this.blocks.shift(queue * this.shape.drams + dram);
  }
}
