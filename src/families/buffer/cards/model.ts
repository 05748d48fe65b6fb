import type { Section, Tables } from '../../../contract/board.js';
import type { DataPlane } from '../../../contract/driver.js';
import type { Gate, Queues } from '../../../contract/queues.js';
import { hashOf } from '../../../kernels/hash.js';
import type { Fault } from '../../../machines/meters.js';
import type { CardBoard } from './board.js';
import { CardCodec, COUNTERS, type Counters } from './codec.js';
import { CardMemory } from './memory.js';
import { Runs } from './runs.js';

interface Plan {
  readonly runs: Runs;
  readonly wholeBlocks: boolean;
}

/** The emulated line cards. A cell leaves only from the head cache, and only a fetch brings it there. */
export class CardModel implements DataPlane, Gate {
  private readonly codec: CardCodec;
  private readonly memory: CardMemory;
  private readonly counters = Object.fromEntries(COUNTERS.map((name) => [name, 0])) as Counters;
  private readonly credits: Int32Array;
  private readonly headCells: Int32Array;
  /** Counted from the start of the current frame. */
  private readonly dramFreeSlot: Float64Array;
  private readonly nextRun: Int32Array;
  private plan: Plan | undefined;
  private frame = 0;

  constructor(
    private readonly board: CardBoard,
    private readonly queues: Queues,
    private fault: Fault | undefined,
  ) {
    this.codec = new CardCodec(board);
    this.credits = new Int32Array(board.ports ** 2);
    this.headCells = new Int32Array(board.ports);
    this.dramFreeSlot = new Float64Array(board.ports);
    this.nextRun = new Int32Array(board.ports);
    this.memory = new CardMemory(board, queues.cells, this.credits, this.counters);
    queues.gate = this;
  }

  load(sections: readonly Section[]): (frame: number) => void {
    const runs = new Runs(this.board.ports);
    const header = this.codec.unpackRefills(sections, runs);
    const limits = new Float64Array(this.credits.length);
    const hasLimits = this.codec.unpackLimits(sections, limits);
    return (frame) => {
      if (hasLimits) this.memory.limits = limits;
      // After a missed frame the caches are not as the host foresaw, and its fetches would be wrong.
      this.begin(
        frame,
        header?.basis === hashOf(this.credits) ? { runs, wholeBlocks: header.wholeBlocks } : undefined,
      );
    };
  }

  playFallback(frame: number): void {
    this.begin(frame, undefined);
  }

  tables(): Tables {
    const values = [...COUNTERS.map((name) => this.counters[name]), ...this.memory.dropRows()];
    return {
      'head-credits': this.codec.packCredits(this.credits),
      'card-counters': Uint32Array.from(values),
    };
  }

  admit(arrivals: Float64Array): void {
    this.memory.admit(arrivals);
  }

  read(input: number, output: number, slots: number): number {
    const queue = input * this.board.ports + output;
    return this.plan ? this.readAsPushed(this.plan, input, queue) : this.readByOwnRule(input, queue, slots);
  }

  private begin(frame: number, plan: Plan | undefined): void {
    this.frame = frame;
    this.plan = plan;
    if (plan) this.nextRun.set(plan.runs.firstOf.subarray(0, -1));
    else this.counters.ownRuleFrames++;
    for (let card = 0; card < this.board.ports; card++) this.dramFreeSlot[card] -= this.board.frameSlots;
  }

  /** A block is fetched ahead of every block's worth of reads. That leaves each credit as it was. */
  private readByOwnRule(card: number, queue: number, slots: number): number {
    const { blockCells } = this.board;
    const cells = Math.min(this.queues.cells[queue], slots - (slots % blockCells));
    if (cells > this.credits[queue]) this.noteHead(card, queue, 0, blockCells);
    return cells;
  }

  private readAsPushed({ runs, wholeBlocks }: Plan, card: number, queue: number): number {
    const { blockCells, accessSlots } = this.board;
    const run = this.nextRun[card]++;
    const [start, reads, credit] = [runs.start[run], runs.reads[run], this.credits[queue]];
    const needed = Math.ceil((Math.min(reads, this.queues.cells[queue]) - credit) / blockCells);
    const fetches = this.fetchesMade(start, runs.fetches[run], needed);
    if (fetches > 0) {
      if (start < this.dramFreeSlot[card]) this.noteFailure('conflicts', queue, start);
      this.dramFreeSlot[card] = start + (fetches - 1) * blockCells + accessSlots;
      this.noteHead(card, queue, start, fetches * blockCells - Math.min(reads, (fetches - 1) * blockCells));
    }
    const cached = credit + fetches * blockCells;
    if (cached < Math.min(reads, this.queues.cells[queue])) this.noteFailure('misses', queue, start + cached);
    // A queue that runs empty starts its blocks afresh, so its credit ends as planned however few cells it had.
    this.credits[queue] = wholeBlocks && fetches > 0 ? 0 : Math.max(0, cached - reads) % blockCells;
    this.headCells[card] += this.credits[queue] - credit;
    return Math.min(reads, cached);
  }

  /** The planted fault loses the last fetch that has cells to bring. */
  private fetchesMade(start: number, planned: number, needed: number): number {
    const { fault } = this;
    if (
      fault?.kind !== 'skip-fetch' ||
      Math.min(planned, needed) <= 0 ||
      this.frame * this.board.frameSlots + start < fault.slot
    )
      return planned;
    this.fault = undefined;
    return Math.min(planned, needed) - 1;
  }

  private noteHead(card: number, queue: number, slot: number, extraCells: number): void {
    const cells = this.headCells[card] + extraCells;
    this.counters.peakHeadCells = Math.max(this.counters.peakHeadCells, cells);
    if (cells > this.board.headCells) this.noteFailure('overflows', queue, slot);
  }

  private noteFailure(kind: 'misses' | 'overflows' | 'conflicts', queue: number, slot: number): void {
    const { counters } = this;
    if (counters.misses + counters.overflows + counters.conflicts === 0) {
      Object.assign(counters, {
        firstFailureFrame: this.frame,
        firstFailureSlot: slot,
        firstFailureQueue: queue,
      });
    }
    counters[kind]++;
  }
}
