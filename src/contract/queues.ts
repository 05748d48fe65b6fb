import { sum } from '../kernels/arrays.js';
import type { CellCounters } from './board.js';
import type { CellPipeline } from './cell-pipeline.js';

/** Line cards whose memories stand between the queues and the lines. */
export interface Gate {
  /** Cuts a frame's arrivals down to those that the cards can hold. */
  admit(arrivals: Float64Array): void;
  /** The cells that a card sends on its next circuit. Each input's circuits come in order of time. */
  read(input: number, output: number, slots: number): number;
}

/** Is told of each frame's service, and then of its arrivals. */
export interface QueueObserver {
  served(input: number, output: number, slots: number, cells: number): void;
  arrived(offered: Float64Array, accepted: Float64Array, levels: Uint32Array): void;
}

/** A board's virtual output queues: finite, first in first out, and counted to the cell. */
export class Queues {
  /** Row by row. */
  readonly cells: Uint32Array;
  gate: Gate | undefined;
  observer: QueueObserver | undefined;
  /** Set by a data plane that is emulated slowly: the slots that it runs in a frame, on average. */
  slotsInFrame: (() => number) | undefined;
  /** Set by a routed fabric: of the slots that a scheduler gives a pair, those in which the elements join it. */
  paths: ((input: number, output: number, slots: number) => number) | undefined;
  private readonly totals = { offered: 0n, delivered: 0n, dropped: 0n };
  private deliveredLately = 0;
  private readonly elsewhere: (() => CellCounters)[] = [];

  /** With a `pipeline`, each cell that leaves is also moved there by name. */
  constructor(
    readonly ports: number,
    private readonly capacity: number,
    private readonly pipeline?: CellPipeline,
  ) {
    this.cells = new Uint32Array(ports * ports);
  }

  /** Has `counters` include the cells of a data plane that keeps its own. */
  include(counters: () => CellCounters): void {
    this.elsewhere.push(counters);
  }

  /** As if this many cells had crossed already. */
  startCountersAt(cells: bigint): void {
    this.totals.offered = this.totals.delivered = cells;
  }

  /** Takes a frame's arrivals, and cuts `arrivals` down to those that found room. */
  offer(arrivals: Float64Array): void {
    const { cells, capacity } = this;
    const offered = sum(arrivals);
    const byQueue = this.observer && arrivals.slice();
    this.gate?.admit(arrivals);
    let accepted = 0;
    for (let queue = 0; queue < cells.length; queue++) {
      arrivals[queue] = Math.min(arrivals[queue], capacity - cells[queue]);
      cells[queue] += arrivals[queue];
      accepted += arrivals[queue];
    }
    this.totals.offered += BigInt(offered);
    this.totals.dropped += BigInt(offered - accepted);
    if (byQueue) this.observer?.arrived(byQueue, arrivals, cells);
  }

  /** Sends up to `most` of a queue's oldest cells across the fabric. */
  serve(input: number, output: number, most: number): void {
    this.serveBeside(input, output, this.paths?.(input, output, most) ?? most);
  }

  /** The same by a way that has no elements to set, such as a packet switch beside the fabric. */
  serveBeside(input: number, output: number, most: number): void {
    const queue = input * this.ports + output;
    const moved = Math.min(this.gate?.read(input, output, most) ?? most, this.cells[queue]);
    this.cells[queue] -= moved;
    this.deliveredLately += moved;
    this.observer?.served(input, output, most, moved);
    this.pipeline?.cross(input, output, moved);
  }

  /** `queued` is counted afresh, so that a lost cell breaks the balance. */
  counters(): CellCounters {
    this.totals.delivered += BigInt(this.deliveredLately);
    this.deliveredLately = 0;
    let queued = 0;
    // A large board whose cells are all elsewhere would spend much of its frame on N² empty queues.
    const length = this.elsewhere.length > 0 && this.totals.offered === 0n ? 0 : this.cells.length;
    for (let queue = 0; queue < length; queue++) queued += this.cells[queue];
    const counters = { ...this.totals, queued: BigInt(queued) };
    for (const more of this.elsewhere.map((each) => each()))
      for (const name of ['offered', 'delivered', 'dropped', 'queued'] as const) counters[name] += more[name];
    return counters;
  }
}
