import { InputError } from '../../../../kernels/errors.js';
import type { Stimulus } from '../../design.js';
import { MISS, OVERFLOW, READ, REFUSAL, SHORTCUT } from '../../events.js';
import type { Instruments } from '../../instruments.js';
import { BlockLists, NONE } from './block-lists.js';
import { dramAfter, requireSlotful, type TailShape } from './geometry.js';
import { PolledTail } from './polled-tail.js';

/** The words of `StripedStore.fetched`. */
export const QUEUE = 0;
export const INDEX = 1;
export const UNITS = 2;

/** The tail and the DRAMs behind it: everything between an arrival and the fetch of its block. */
export class StripedStore {
  readonly tail: PolledTail;
  /** The block that the last fetch found. */
  readonly fetched: Int32Array;
  private readonly written: BlockLists;
  private readonly unrequestedUnits: Int32Array;
  private readonly requestDram: Int32Array;
  /** By DRAM: blocks begun and not yet fetched, wherever they are, so that a write always finds room. */
  private readonly reservedBlocks: Int32Array;
  private readonly writingCell: Int32Array;
  private readonly writeEndSlot: Int32Array;
  private readonly shortcutSlot: Int32Array;

  constructor(
    private readonly shape: TailShape,
    private readonly dramBlocks: number,
    private readonly instruments: Instruments,
  ) {
    const { queues, drams } = shape;
    const { state } = instruments;
    this.tail = new PolledTail(shape, instruments);
    this.written = new BlockLists(state, queues * drams, drams * dramBlocks);
    this.fetched = state.int32(3);
    this.unrequestedUnits = state.int32(queues);
    this.requestDram = state.int32(queues);
    this.reservedBlocks = state.int32(drams);
    this.writingCell = state.int32(drams, NONE);
    this.writeEndSlot = state.int32(drams);
    this.shortcutSlot = state.int32(drams, NONE);
  }

  /** What a request for `queue` may ask for in the slot of this arrival. */
  requestableUnits(queue: number, { arrival, arrivalUnits }: Readonly<Stimulus>): number {
    const isJoined = arrival === queue && this.hasRoom(this.dramBegunBy(arrival, arrivalUnits));
    return this.unrequestedUnits[queue] + (isJoined ? arrivalUnits : 0);
  }

  /** Checks the slot's stimulus, stores its arrival and books its request. */
  admit(stimulus: Readonly<Stimulus>): void {
    const { arrival, arrivalUnits, request, requestUnits } = stimulus;
    if (arrival >= 0) requireSlotful('an arrival', arrivalUnits, this.shape.blockUnits);
    if (request >= 0) {
      requireSlotful('a request', requestUnits, this.shape.blockUnits);
      if (requestUnits > this.requestableUnits(request, stimulus))
        throw new InputError(`the request for queue ${request} asks for data that has not arrived`);
      this.unrequestedUnits[request] -= requestUnits;
    }
    if (arrival < 0) return;
    const begun = this.dramBegunBy(arrival, arrivalUnits);
    if (!this.hasRoom(begun)) {
      this.instruments.emit(REFUSAL, arrival, 0, arrivalUnits);
      return;
    }
    if (begun !== NONE) this.reservedBlocks[begun]++;
    this.unrequestedUnits[arrival] += arrivalUnits;
    this.tail.store(arrival, arrivalUnits);
  }

  /** The DRAM of the flow's next block to be requested. Its rotation moves on. */
  nextRequestDram(queue: number): number {
    const dram = this.requestDram[queue];
    this.requestDram[queue] = dramAfter(dram, this.shape.drams);
    return dram;
  }

  /** Puts the flow's oldest block for this DRAM in `fetched`, from wherever it is. False if there is none. */
  fetch(queue: number, dram: number): boolean {
    const { instruments, tail, written } = this;
    const list = queue * this.shape.drams + dram;
    if (this.reservedBlocks[dram] > 0) this.reservedBlocks[dram]--;
    if (instruments.strikes('skip-fetch')) return false;
    if (written.first[list] !== NONE) {
      this.swapIfFaulty(written.first[list]);
      const cell = written.shift(list);
      const isBeingWritten = cell === this.writingCell[dram] && instruments.slot < this.writeEndSlot[dram];
      this.found(isBeingWritten ? SHORTCUT : READ, written, cell, dram);
    } else if (tail.blocks.first[list] !== NONE) {
      this.shortcutSlot[dram] = instruments.slot;
      this.found(SHORTCUT, tail.blocks, tail.takeFull(queue, dram), dram);
    } else if (tail.openDram[queue] === dram && tail.openUnits[queue] > 0) {
      this.send(SHORTCUT, queue, tail.openIndex[queue], tail.openUnits[queue], dram);
      tail.takeOpen(queue);
    } else {
      instruments.fail(MISS, queue);
      return false;
    }
    return true;
  }

  /** A DRAM's turn to write. The tail gives it one block a turn, so a short-cut of a full block uses that up. */
  write(dram: number): void {
    if (this.shortcutSlot[dram] === this.instruments.slot) return;
    this.keep(this.tail.write(dram), dram);
    if (this.tail.writesTwice(dram)) this.keep(this.tail.write(dram), dram);
  }

  private keep(tailCell: number, dram: number): void {
    if (tailCell === NONE) return;
    const { blocks } = this.tail;
    const queue = blocks.queue[tailCell];
    const list = queue * this.shape.drams + dram;
    const cell = this.written.push(list, queue, blocks.index[tailCell], blocks.units[tailCell]);
    if (cell === NONE) this.instruments.fail(OVERFLOW, queue);
    this.writingCell[dram] = cell;
    this.writeEndSlot[dram] = this.instruments.slot + this.shape.accessSlots;
  }

  /** The DRAM of the block that this arrival would begin, or NONE if it fits the flow's unfinished one. */
  private dramBegunBy(queue: number, units: number): number {
    const { openUnits, openDram } = this.tail;
    if (openUnits[queue] === 0) return openDram[queue];
    if (openUnits[queue] + units <= this.shape.blockUnits) return NONE;
    return dramAfter(openDram[queue], this.shape.drams);
  }

  private hasRoom(dram: number): boolean {
    return dram === NONE || this.reservedBlocks[dram] < this.dramBlocks;
  }

  private swapIfFaulty(cell: number): void {
    const { next, index } = this.written;
    if (next[cell] === NONE || !this.instruments.strikes('swap-blocks')) return;
    const own = index[cell];
    index[cell] = index[next[cell]];
    index[next[cell]] = own;
  }

  private found(kind: number, memory: BlockLists, cell: number, dram: number): void {
    this.send(kind, memory.queue[cell], memory.index[cell], memory.units[cell], dram);
  }

  private send(kind: number, queue: number, index: number, units: number, dram: number): void {
    this.instruments.emit(kind, queue, index, units, dram);
    this.fetched[QUEUE] = queue;
    this.fetched[INDEX] = index;
    this.fetched[UNITS] = units;
  }
}
