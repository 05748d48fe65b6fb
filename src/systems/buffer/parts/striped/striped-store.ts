import { InputError } from '../../../../kernels/errors.js';
import type { Stimulus } from '../../design.js';
import { MISS, OVERFLOW, READ, REFUSAL, SHORTCUT } from '../../events.js';
import type { Instruments } from '../../instruments.js';
import { BlockLists, NONE } from './block-lists.js';
import { dramAfter, requireSlotful, type TailShape } from './geometry.js';
import { PolledTail } from './polled-tail.js';

const FLOW_WORDS = 2;
const UNREQUESTED_UNITS = 0;
const REQUEST_DRAM = 1;

const DRAM_WORDS = 4;
/** Blocks begun and not yet fetched, wherever they are, so that a write always finds room. */
const RESERVED_BLOCKS = 0;
const WRITING_CELL = 1;
const WRITE_END_SLOT = 2;
const SHORTCUT_END_SLOT = 3;

/** Where fetched blocks go. */
export interface BlockTaker {
  take(dram: number, queue: number, index: number, units: number): void;
}

/** The tail and the DRAMs behind it: everything between an arrival and the fetch of its block. */
export class StripedStore {
  readonly tail: PolledTail;
  private readonly written: BlockLists;
  private readonly flows: Int32Array;
  private readonly ports: Int32Array;

  constructor(
    private readonly shape: TailShape,
    private readonly dramBlocks: number,
    private readonly taker: BlockTaker,
    private readonly instruments: Instruments,
  ) {
    const { queues, drams } = shape;
    const { state } = instruments;
    this.tail = new PolledTail(shape, instruments);
    this.written = new BlockLists(state, queues * drams, drams * dramBlocks);
    this.flows = state.int32(FLOW_WORDS * queues);
    this.ports = state.int32(DRAM_WORDS * drams);
  }

  /** How many of these units a request for `queue` may ask for, in the slot of this arrival. */
  requestableUnits(queue: number, units: number, stimulus: Readonly<Stimulus>): number {
    const held = this.flows[FLOW_WORDS * queue + UNREQUESTED_UNITS];
    if (units <= held) return units;
    const { arrival, arrivalUnits } = stimulus;
    const isJoined = arrival === queue && this.hasRoom(this.dramBegunBy(arrival, arrivalUnits));
    return isJoined ? Math.min(units, held + arrivalUnits) : held;
  }

  arrive(queue: number, units: number): void {
    requireSlotful('an arrival', units, this.shape.blockUnits);
    const begun = this.dramBegunBy(queue, units);
    if (!this.hasRoom(begun)) {
      this.instruments.emit(REFUSAL, queue, 0, units);
      return;
    }
    if (begun >= 0) this.ports[DRAM_WORDS * begun + RESERVED_BLOCKS]++;
    this.flows[FLOW_WORDS * queue + UNREQUESTED_UNITS] += units;
    this.tail.store(queue, units);
  }

  /** Checks a request against what has arrived, and books it. */
  claim(queue: number, units: number): void {
    const unrequested = FLOW_WORDS * queue + UNREQUESTED_UNITS;
    requireSlotful('a request', units, this.shape.blockUnits);
    if (units > this.flows[unrequested])
      throw new InputError(`the request for queue ${queue} asks for data that has not arrived`);
    this.flows[unrequested] -= units;
  }

  /** The DRAM of the flow's next block to be requested. Its rotation moves on. */
  nextRequestDram(queue: number): number {
    const dram = this.flows[FLOW_WORDS * queue + REQUEST_DRAM];
    this.flows[FLOW_WORDS * queue + REQUEST_DRAM] = dramAfter(dram, this.shape.drams);
    return dram;
  }

  /** Sends the taker the flow's oldest block for this DRAM, from wherever it is. Gives its units, or 0. */
  fetch(queue: number, dram: number): number {
    const { instruments, ports, written } = this;
    const list = queue * this.shape.drams + dram;
    const port = DRAM_WORDS * dram;
    if (ports[port + RESERVED_BLOCKS] > 0) ports[port + RESERVED_BLOCKS]--;
    if (instruments.fault && this.spoilsFetch(list)) return 0;
    const cell = written.first(list);
    if (cell < 0) return this.shortcut(queue, dram);
    written.shift(list);
    const isBeingWritten =
      instruments.slot < ports[port + WRITE_END_SLOT] && cell === ports[port + WRITING_CELL];
    const kind = isBeingWritten ? SHORTCUT : READ;
    return this.send(kind, dram, written.queueOf(cell), written.indexOf(cell), written.unitsOf(cell));
  }

  /** A DRAM's turn to write. The tail gives it one block a turn, so a short-cut of a full block uses that up. */
  write(dram: number): void {
    const { instruments } = this;
    if (instruments.slot < this.ports[DRAM_WORDS * dram + SHORTCUT_END_SLOT]) return;
    this.writeOldest(dram);
    if (instruments.fault && this.tail.writesTwice(dram)) this.writeOldest(dram);
  }

  private writeOldest(dram: number): void {
    const { instruments, ports, shape, tail } = this;
    const { blocks } = tail;
    const from = tail.write(dram);
    if (from < 0) return;
    const queue = blocks.queueOf(from);
    const cell = this.written.push(queue * shape.drams + dram, queue, blocks.indexOf(from), shape.blockUnits);
    if (cell < 0) instruments.fail(OVERFLOW, queue);
    ports[DRAM_WORDS * dram + WRITING_CELL] = cell;
    ports[DRAM_WORDS * dram + WRITE_END_SLOT] = instruments.slot + shape.accessSlots;
  }

  /** Commits the planted fault if it is due. True if the fetch is to be skipped. */
  private spoilsFetch(list: number): boolean {
    const { instruments, written } = this;
    const cell = written.first(list);
    if (cell >= 0 && written.after(cell) >= 0 && instruments.strikes('swap-blocks'))
      written.swap(cell, written.after(cell));
    return instruments.strikes('skip-fetch');
  }

  private shortcut(queue: number, dram: number): number {
    const { instruments, tail } = this;
    const { blocks } = tail;
    if (blocks.first(queue * this.shape.drams + dram) >= 0) {
      const cell = tail.takeFull(queue, dram);
      this.ports[DRAM_WORDS * dram + SHORTCUT_END_SLOT] = instruments.slot + 1;
      return this.send(SHORTCUT, dram, blocks.queueOf(cell), blocks.indexOf(cell), blocks.unitsOf(cell));
    }
    if (tail.openDram(queue) !== dram || tail.openUnits(queue) === 0) {
      instruments.fail(MISS, queue);
      return 0;
    }
    const units = this.send(SHORTCUT, dram, queue, tail.openIndex(queue), tail.openUnits(queue));
    tail.takeOpen(queue);
    return units;
  }

  private send(kind: number, dram: number, queue: number, index: number, units: number): number {
    this.instruments.emit(kind, queue, index, units, dram);
    this.taker.take(dram, queue, index, units);
    return units;
  }

  /** The DRAM of the block that this arrival would begin, or NONE if it fits the flow's unfinished one. */
  private dramBegunBy(queue: number, units: number): number {
    const { tail, shape } = this;
    const openUnits = tail.openUnits(queue);
    if (openUnits === 0) return tail.openDram(queue);
    return openUnits + units <= shape.blockUnits ? NONE : dramAfter(tail.openDram(queue), shape.drams);
  }

  private hasRoom(dram: number): boolean {
    return dram < 0 || this.ports[DRAM_WORDS * dram + RESERVED_BLOCKS] < this.dramBlocks;
  }
}
