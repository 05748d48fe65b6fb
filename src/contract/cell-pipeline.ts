import { extended } from '../kernels/arrays.js';
import { MinHeap } from '../kernels/heap.js';

const NONE = -1;

export interface CellFigures {
  departedCells: number;
  /** Cells that left before an older cell of the same input and output. */
  reorderedCells: number;
  /** The range of delays behind an ideal output-queued switch. */
  leastLagSlots: number;
  mostLagSlots: number;
  peakInputCells: number;
  peakOutputCells: number;
}

/**
 * Follows each cell from its input queue, over the fabric, to an output that restores the order of arrival
 * and plays cells out `lagSlots` after they came. Time is in line slots.
 */
export class CellPipeline {
  readonly figures: CellFigures = {
    departedCells: 0,
    reorderedCells: 0,
    leastLagSlots: Infinity,
    mostLagSlots: 0,
    peakInputCells: 0,
    peakOutputCells: 0,
  };
  heldCells = 0;

  // A pool of cells. `next` chains each queue, and the free places.
  private next = new Int32Array(0);
  private queueOf = new Int32Array(0);
  private serial = new Float64Array(0);
  private arrivalSlot = new Float64Array(0);
  private idealSlot = new Float64Array(0);
  private firstFree = NONE;
  private arrivals = 0;

  private readonly head: Int32Array;
  private readonly tail: Int32Array;
  private readonly lastDeparted: Float64Array;
  private readonly inputCells: Int32Array;
  private readonly idealFreeSlot: Float64Array;
  private readonly outputs: MinHeap[];

  constructor(
    private readonly ports: number,
    readonly lagSlots: number,
  ) {
    this.head = new Int32Array(ports * ports).fill(NONE);
    this.tail = new Int32Array(ports * ports);
    this.lastDeparted = new Float64Array(ports * ports);
    this.inputCells = new Int32Array(ports);
    this.idealFreeSlot = new Float64Array(ports);
    this.outputs = Array.from({ length: ports }, () => new MinHeap());
  }

  /** Calls must come in order of time. Cells are numbered from 0 in that order. */
  arrive(input: number, output: number, slot: number): void {
    const cell = this.allocate();
    const queue = (this.queueOf[cell] = input * this.ports + output);
    this.serial[cell] = this.arrivals++;
    this.arrivalSlot[cell] = slot;
    this.idealSlot[cell] = Math.max(slot, this.idealFreeSlot[output]);
    this.idealFreeSlot[output] = this.idealSlot[cell] + 1;
    this.next[cell] = NONE;
    if (this.head[queue] === NONE) this.head[queue] = cell;
    else this.next[this.tail[queue]] = cell;
    this.tail[queue] = cell;
    this.figures.peakInputCells = Math.max(this.figures.peakInputCells, ++this.inputCells[input]);
  }

  /** Moves up to `most` of a queue's oldest cells to their output, if they came before `beforeSlot`. */
  cross(input: number, output: number, most: number, beforeSlot = Infinity): void {
    const queue = input * this.ports + output;
    for (let moved = 0; moved < most; moved++) {
      const cell = this.head[queue];
      if (cell === NONE || this.arrivalSlot[cell] >= beforeSlot) break;
      this.head[queue] = this.next[cell];
      this.inputCells[input]--;
      this.outputs[output].push(this.serial[cell], cell);
    }
    this.figures.peakOutputCells = Math.max(this.figures.peakOutputCells, this.outputs[output].length);
  }

  /** Lets each output send its oldest cell, if that is due. */
  playOut(slot: number, onDeparture?: (serial: number) => void): void {
    const { figures } = this;
    for (const waiting of this.outputs) {
      if (waiting.length === 0 || this.arrivalSlot[waiting.leastItem] + this.lagSlots > slot) continue;
      const cell = waiting.pop();
      if (this.serial[cell] < this.lastDeparted[this.queueOf[cell]]) figures.reorderedCells++;
      this.lastDeparted[this.queueOf[cell]] = this.serial[cell];
      figures.departedCells++;
      figures.leastLagSlots = Math.min(figures.leastLagSlots, slot - this.idealSlot[cell]);
      figures.mostLagSlots = Math.max(figures.mostLagSlots, slot - this.idealSlot[cell]);
      onDeparture?.(this.serial[cell]);
      this.next[cell] = this.firstFree;
      this.firstFree = cell;
      this.heldCells--;
    }
  }

  /** When the oldest cell that has not crossed arrived; Infinity if all have. */
  oldestWaitingSlot(): number {
    return this.head.reduce(
      (oldest, cell) => (cell === NONE ? oldest : Math.min(oldest, this.arrivalSlot[cell])),
      Infinity,
    );
  }

  private allocate(): number {
    const count = ++this.heldCells;
    const cell = this.firstFree;
    if (cell !== NONE) {
      this.firstFree = this.next[cell];
      return cell;
    }
    this.next = extended(this.next, count);
    this.queueOf = extended(this.queueOf, count);
    this.serial = extended(this.serial, count);
    this.arrivalSlot = extended(this.arrivalSlot, count);
    this.idealSlot = extended(this.idealSlot, count);
    return count - 1;
  }
}
