import { DELIVER, LAND, MISS, OVERFLOW } from '../../events.js';
import type { Instruments } from '../../instruments.js';
import { BlockLists, NONE } from './block-lists.js';
import { dramAfter } from './geometry.js';

/** Puts blocks back in order. Those of one flow and DRAM come in order, so it reads k lists a flow in rotation. */
export class ReorderHead {
  private readonly blocks: BlockLists;
  private readonly hasLanded: Int32Array;
  /** By DRAM, the cell kept for the block on its way. */
  private readonly landing: Int32Array;
  private readonly readDram: Int32Array;
  private readonly readUnits: Int32Array;
  private readonly held: Int32Array;

  constructor(
    queues: number,
    private readonly drams: number,
    capacityBlocks: number,
    private readonly instruments: Instruments,
  ) {
    const { state } = instruments;
    this.blocks = new BlockLists(state, queues * drams, capacityBlocks);
    this.hasLanded = state.int32(capacityBlocks);
    this.landing = state.int32(drams, NONE);
    this.readDram = state.int32(queues);
    this.readUnits = state.int32(queues);
    this.held = state.int32(1);
  }

  /** A block counts from the start of its fetch until its last unit is delivered. */
  get usedBlocks(): number {
    return this.blocks.used;
  }

  get heldUnits(): number {
    return this.held[0];
  }

  expect(dram: number, queue: number, index: number, units: number): void {
    const cell = (this.landing[dram] = this.blocks.push(queue * this.drams + dram, queue, index, units));
    if (cell === NONE) this.instruments.fail(OVERFLOW, queue);
    else this.hasLanded[cell] = 0;
  }

  /** Ends the fetch of the DRAM's last turn. */
  land(dram: number): void {
    const { blocks } = this;
    const cell = this.landing[dram];
    if (cell === NONE) return;
    this.landing[dram] = NONE;
    this.hasLanded[cell] = 1;
    this.held[0] += blocks.units[cell];
    this.instruments.emit(LAND, blocks.queue[cell], blocks.index[cell], blocks.units[cell], dram);
  }

  /** A piece from each block that the request touches. */
  deliver(queue: number, units: number): void {
    const { blocks, readDram, readUnits, instruments } = this;
    for (let left = units; left > 0;) {
      const list = queue * this.drams + readDram[queue];
      const cell = blocks.first[list];
      if (cell === NONE || this.hasLanded[cell] === 0) {
        instruments.fail(MISS, queue);
        return;
      }
      const piece = Math.min(left, blocks.units[cell] - readUnits[queue]);
      instruments.emit(DELIVER, blocks.queue[cell], (blocks.index[cell] + readUnits[queue]) | 0, piece);
      left -= piece;
      this.held[0] -= piece;
      if ((readUnits[queue] += piece) < blocks.units[cell]) continue;
      blocks.shift(list);
      readUnits[queue] = 0;
      readDram[queue] = dramAfter(readDram[queue], this.drams);
    }
  }
}
