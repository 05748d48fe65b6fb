import type { Parameters } from '../../../../machines/setup.js';
import { OVERFLOW, STORE, WRITE } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { BlockLists, NONE } from './block-lists.js';
import { DRAM_QUEUE_BLOCKS, dramAfter, TAIL_BLOCKS, WRITE_SLOTS } from './geometry.js';

const HELD_PARTS = 0;
const OPEN_BLOCKS = 1;
const UNWRITTEN_BYTES = 2;

/**
 * The tail of the proofs. A slot is one byte time, and a DRAM with a full block drains 1/k byte in it. Space is
 * therefore counted in *parts*, k to the byte, and comes back as a block drains.
 */
export class FluidTail {
  /** What each DRAM's queue holds, its unfinished blocks included. */
  readonly queueParts: Int32Array;
  /** Full blocks by DRAM. The first of a list is being written. */
  private readonly blocks: BlockLists;
  private readonly filledSlot: Int32Array;
  private readonly partsLeft: Int32Array;
  private readonly openIndex: Int32Array;
  private readonly openBytes: Int32Array;
  private readonly openDram: Int32Array;
  private readonly registers: Int32Array;

  constructor(
    private readonly parameters: Parameters,
    private readonly meters: BufferMeters,
  ) {
    const { queues, drams, blockBytes, tailBytes } = parameters;
    const { state } = meters;
    // Bytes run out before cells do, since only one block for each DRAM is partly drained.
    const cells = Math.floor(tailBytes / blockBytes) + drams;
    this.blocks = new BlockLists(state, drams, cells);
    this.filledSlot = state.int32(this.blocks.cellsEnd);
    this.queueParts = state.int32(drams);
    this.partsLeft = state.int32(drams);
    this.openIndex = state.int32(queues);
    this.openBytes = state.int32(queues);
    this.openDram = state.int32(queues);
    this.registers = state.int32(3);
  }

  get heldBytes(): number {
    return Math.ceil(this.registers[HELD_PARTS] / this.parameters.drams);
  }

  /** As a trace counts them: a block leaves when its write starts. */
  get unwrittenBytes(): number {
    return this.registers[UNWRITTEN_BYTES];
  }

  /** One byte time, in which a byte of `queue` arrives unless that is NONE. */
  step(queue: number): void {
    const { drams } = this.parameters;
    const { partsLeft, blocks } = this;
    for (let dram = 0; dram < drams; dram++) if (partsLeft[dram] > 0) this.drain(dram);
    if (queue !== NONE) this.store(queue);
    for (let dram = 0; dram < drams; dram++)
      if (partsLeft[dram] === 0 && blocks.first(dram) !== NONE) this.startWrite(dram);
    this.meters.gauge(TAIL_BLOCKS, blocks.used + this.registers[OPEN_BLOCKS]);
  }

  private drain(dram: number): void {
    const { meters } = this;
    // The planted fault gives up on the rest of a write, so that the next starts too soon.
    const isCutShort =
      this.partsLeft[dram] > 1 &&
      this.blocks.after(this.blocks.first(dram)) !== NONE &&
      meters.strikes('bank-conflict');
    const parts = isCutShort ? this.partsLeft[dram] : 1;
    this.registers[HELD_PARTS] -= parts;
    this.queueParts[dram] -= parts;
    if ((this.partsLeft[dram] -= parts) === 0)
      meters.gauge(WRITE_SLOTS, meters.slot - this.filledSlot[this.blocks.shift(dram)]);
  }

  private store(queue: number): void {
    const { drams, blockBytes, tailBytes, dramQueueBlocks } = this.parameters;
    const { meters, registers } = this;
    const dram = this.openDram[queue];
    const queueBlocks = Math.ceil((this.queueParts[dram] + drams) / (drams * blockBytes));
    if (this.heldBytes >= tailBytes || queueBlocks > dramQueueBlocks) {
      meters.fail(OVERFLOW, queue);
      return;
    }
    meters.emit(STORE, queue, (this.openIndex[queue] + this.openBytes[queue]) | 0, 1);
    meters.gauge(DRAM_QUEUE_BLOCKS, queueBlocks);
    this.queueParts[dram] += drams;
    registers[HELD_PARTS] += drams;
    registers[UNWRITTEN_BYTES]++;
    if (this.openBytes[queue]++ === 0) registers[OPEN_BLOCKS]++;
    if (this.openBytes[queue] < blockBytes) return;
    this.filledSlot[this.blocks.push(dram, queue, this.openIndex[queue], blockBytes)] = meters.slot;
    registers[OPEN_BLOCKS]--;
    this.openIndex[queue] += blockBytes;
    this.openBytes[queue] = 0;
    this.openDram[queue] = dramAfter(dram, drams);
  }

  private startWrite(dram: number): void {
    const { blocks } = this;
    const cell = blocks.first(dram);
    const bytes = blocks.unitsOf(cell);
    this.meters.emit(WRITE, blocks.queueOf(cell), blocks.indexOf(cell), bytes, dram);
    this.partsLeft[dram] = bytes * this.parameters.drams;
    this.registers[UNWRITTEN_BYTES] -= bytes;
  }
}
