import { DELIVER, LAND, MISS, OVERFLOW } from '../../events.js';
import type { Instruments } from '../../instruments.js';
import { BlockLists, NONE } from './block-lists.js';
import { dramAfter } from './geometry.js';
import type { BlockTaker } from './striped-store.js';

// The block that a flow reads next, and how far it has got.
const FLOW_WORDS = 2;
const DRAM = 0;
const READ_UNITS = 1;

/** Puts blocks back in order. Those of one flow and DRAM come in order, so it reads k lists a flow in rotation. */
export class ReorderHead implements BlockTaker {
  private readonly blocks: BlockLists;
  /** By DRAM, the cell kept for the block on its way. */
  private readonly landing: Int32Array;
  private readonly flows: Int32Array;
  private readonly held: Int32Array;

  constructor(
    queues: number,
    private readonly drams: number,
    capacityBlocks: number,
    private readonly instruments: Instruments,
  ) {
    const { state } = instruments;
    this.blocks = new BlockLists(state, queues * drams, capacityBlocks);
    this.landing = state.int32(drams, NONE);
    this.flows = state.int32(FLOW_WORDS * queues);
    this.held = state.int32(1);
  }

  /** A block counts from the start of its fetch until its last unit is delivered. */
  get usedBlocks(): number {
    return this.blocks.used;
  }

  get heldUnits(): number {
    return this.held[0];
  }

  take(dram: number, queue: number, index: number, units: number): void {
    const cell = this.blocks.push(queue * this.drams + dram, queue, index, units);
    this.landing[dram] = cell;
    if (cell < 0) this.instruments.fail(OVERFLOW, queue);
  }

  /** Ends the fetch of the DRAM's last turn. */
  land(dram: number): void {
    const { blocks, landing } = this;
    const cell = landing[dram];
    if (cell < 0) return;
    const units = blocks.unitsOf(cell);
    landing[dram] = NONE;
    this.held[0] += units;
    this.instruments.emit(LAND, blocks.queueOf(cell), blocks.indexOf(cell), units, dram);
  }

  /** A piece from each block that the request touches. */
  deliver(queue: number, units: number): void {
    const { blocks, drams, flows, instruments } = this;
    const flow = FLOW_WORDS * queue;
    for (let left = units; left > 0;) {
      const dram = flows[flow + DRAM];
      const readUnits = flows[flow + READ_UNITS];
      const cell = blocks.first(queue * drams + dram);
      if (cell < 0 || cell === this.landing[dram]) {
        instruments.fail(MISS, queue);
        return;
      }
      const unread = blocks.unitsOf(cell) - readUnits;
      const piece = Math.min(left, unread);
      instruments.emit(DELIVER, blocks.queueOf(cell), (blocks.indexOf(cell) + readUnits) | 0, piece);
      left -= piece;
      this.held[0] -= piece;
      if (piece < unread) flows[flow + READ_UNITS] = readUnits + piece;
      else {
        blocks.shift(queue * drams + dram);
        flows[flow + READ_UNITS] = 0;
        flows[flow + DRAM] = dramAfter(dram, drams);
      }
    }
  }
}
