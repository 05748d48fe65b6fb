import { InputError } from '../../../../kernels/errors.js';
import type { Stimulus } from '../../design.js';
import { MISS, READ, REFUSAL, SHORTCUT } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { dramAfter, requireSlotful, type TailShape } from './geometry.js';
import { PolledTail } from './polled-tail.js';

const FLOW_WORDS = 2;
const UNREQUESTED_UNITS = 0;
const REQUEST_DRAM = 1;

const DRAM_WORDS = 2;
/** Blocks begun and not yet fetched, wherever they are, so that a write always finds room. */
const RESERVED_BLOCKS = 0;
const SHORTCUT_END_SLOT = 1;

/** Where fetched blocks go. */
export interface BlockTaker {
  take(dram: number, queue: number, index: number, units: number): void;
}

/** The tail and the DRAMs behind it: everything between an arrival and the fetch of its block. */
export class StripedStore {
  readonly tail: PolledTail;
  private readonly flows: Int32Array;
  private readonly ports: Int32Array;

  constructor(
    private readonly shape: TailShape,
    private readonly dramBlocks: number,
    private readonly taker: BlockTaker,
    private readonly meters: BufferMeters,
  ) {
    const { queues, drams } = shape;
    const { state } = meters;
    this.tail = new PolledTail(shape, meters, drams * dramBlocks);
    this.flows = state.int32(FLOW_WORDS * queues);
    this.ports = state.int32(DRAM_WORDS * drams);
  }

  /** How many of these units a request for `queue` may ask for, in the slot of this arrival. */
  requestableUnits(queue: number, units: number, stimulus: Readonly<Stimulus>): number {
    const held = this.flows[FLOW_WORDS * queue + UNREQUESTED_UNITS];
    if (units <= held) return units;
    const { arrival, arrivalUnits } = stimulus;
    const isJoined = arrival === queue && this.hasRoom(this.tail.dramBegunBy(arrival, arrivalUnits));
    return isJoined ? Math.min(units, held + arrivalUnits) : held;
  }

  arrive(queue: number, units: number): void {
    requireSlotful('an arrival', units, this.shape.blockUnits);
    const begun = this.tail.dramBegunBy(queue, units);
    if (!this.hasRoom(begun)) {
      this.meters.emit(REFUSAL, queue, 0, units);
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
    if (units > this.flows[unrequested]) throw notArrived(queue);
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
    const { meters, ports, tail } = this;
    const { blocks } = tail;
    const list = queue * this.shape.drams + dram;
    const port = DRAM_WORDS * dram;
    if (ports[port + RESERVED_BLOCKS] > 0) ports[port + RESERVED_BLOCKS]--;
    const cell = blocks.first(list);
    if (meters.fault) {
      const next = cell < 0 ? cell : blocks.after(cell);
      if (next >= 0 && tail.isInDram(next) && meters.strikes('swap-blocks')) blocks.swap(cell, next);
      if (meters.strikes('skip-fetch')) return 0;
    }
    let kind = SHORTCUT;
    let index: number;
    let units: number;
    if (cell < 0) {
      index = tail.openIndex(queue);
      units = tail.takeOpen(queue, dram);
    } else {
      blocks.shift(list);
      index = blocks.indexOf(cell);
      units = blocks.unitsOf(cell);
      if (tail.isInDram(cell)) kind = tail.isBeingWritten(cell) ? SHORTCUT : READ;
      else if (tail.isInTail(cell)) {
        tail.release(cell, dram);
        ports[port + SHORTCUT_END_SLOT] = meters.slot + 1;
      } else units = 0;
    }
    if (units === 0) meters.fail(MISS, queue);
    else {
      meters.emit(kind, queue, index, units, dram);
      this.taker.take(dram, queue, index, units);
    }
    return units;
  }

  /** A DRAM's turn to write. The tail gives it one block a turn, so a short-cut of a full block uses that up. */
  write(dram: number): void {
    if (this.meters.slot >= this.ports[DRAM_WORDS * dram + SHORTCUT_END_SLOT]) this.tail.write(dram);
  }

  private hasRoom(dram: number): boolean {
    return dram < 0 || this.ports[DRAM_WORDS * dram + RESERVED_BLOCKS] < this.dramBlocks;
  }
}

/** Apart, so that the check stays small enough to be inlined. */
function notArrived(queue: number): InputError {
  return new InputError(`the request for queue ${queue} asks for data that has not arrived`);
}
