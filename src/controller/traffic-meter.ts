import type { PortTally } from '../contract/queue-ledger.js';
import {
  portFigures,
  trafficFigures,
  type PortFigures,
  type Scale,
  type TrafficCounts,
  type TrafficFigures,
} from '../contract/traffic-figures.js';
import { sum } from '../kernels/arrays.js';
import type { Status } from '../protocol/messages.js';

/** The figures span between one and two of these. */
const SPAN = { nanoseconds: 2e9, leastFrames: 8 };

interface Span extends TrafficCounts {
  longestWait: number;
  /** By line, for the frames that a stage has followed. */
  followedFrames: number;
  readonly carriedCells: Float64Array;
  readonly lostCells: Float64Array;
}

/** Loss, rates and delay over the last few seconds, from the board's counters and a stage's tally of its ports. */
export class TrafficMeter {
  private spans: Span[];
  private status: Status | undefined;
  private tally: PortTally | undefined;
  /** Dropped since the last tally. */
  private unplacedCells = 0;

  constructor(private readonly scale: Scale) {
    this.spans = [this.emptySpan()];
  }

  takeStatus(status: Status): void {
    const before = this.status;
    this.status = status;
    if (!before || status.frame <= before.frame) return;
    if (this.span.frames >= Math.max(SPAN.leastFrames, SPAN.nanoseconds / this.scale.frameNanoseconds))
      this.spans = [this.span, this.emptySpan()];
    const { span } = this;
    const frames = status.frame - before.frame;
    const rise = (name: 'offered' | 'delivered' | 'dropped'): number =>
      Number(BigInt.asUintN(64, status.cells[name] - before.cells[name]));
    span.frames += frames;
    span.offered += rise('offered');
    span.delivered += rise('delivered');
    span.dropped += rise('dropped');
    span.queuedSum += frames * Number(status.cells.queued);
    this.unplacedCells += rise('dropped');
  }

  takeTally(tally: PortTally): void {
    const { span, tally: before } = this;
    this.tally = {
      ...tally,
      carriedCells: tally.carriedCells.slice(),
      queuedCells: tally.queuedCells.slice(),
    };
    // A reload makes the stages afresh, and they count from 0.
    if (!before || tally.frames <= before.frames) return;
    span.followedFrames += tally.frames - before.frames;
    span.longestWait = Math.max(span.longestWait, tally.waitFrames);
    // A board counts its drops only in all. They are laid on the queues that are full, or else on the longest.
    const shares = tally.fullQueues.some(Boolean) ? tally.fullQueues : tally.queuedCells;
    const lostPerShare = (2 * this.unplacedCells) / (sum(shares) || 1);
    this.unplacedCells = 0;
    for (let line = 0; line < shares.length; line++) {
      span.carriedCells[line] += tally.carriedCells[line] - before.carriedCells[line];
      span.lostCells[line] += lostPerShare * shares[line];
    }
  }

  figures(): TrafficFigures & { longestWaitFrames?: number } {
    const [frames, offered, delivered, dropped, queuedSum] = (
      ['frames', 'offered', 'delivered', 'dropped', 'queuedSum'] as const
    ).map((name) => sum(this.spans.map((span) => span[name])));
    return {
      ...trafficFigures({ frames, offered, delivered, dropped, queuedSum }, this.scale),
      ...(this.tally && { longestWaitFrames: Math.max(...this.spans.map(({ longestWait }) => longestWait)) }),
    };
  }

  /** Undefined unless a stage follows the queues. */
  ports(): PortFigures | undefined {
    const { spans, tally } = this;
    if (!tally) return undefined;
    const total = (name: 'carriedCells' | 'lostCells'): Float64Array =>
      tally.queuedCells.map((_, line) => sum(spans.map((span) => span[name][line])));
    const frames = sum(spans.map(({ followedFrames }) => followedFrames));
    const [carried, lost] = [total('carriedCells'), total('lostCells')];
    const offered = carried.map((cells, line) => cells + lost[line]);
    return portFigures({ frames, offered, carried, lost, queued: tally.queuedCells }, this.scale);
  }

  private get span(): Span {
    return this.spans[this.spans.length - 1];
  }

  private emptySpan(): Span {
    const lines = (): Float64Array => new Float64Array(2 * this.scale.ports);
    const counts = { frames: 0, offered: 0, delivered: 0, dropped: 0, queuedSum: 0 };
    return { ...counts, longestWait: 0, followedFrames: 0, carriedCells: lines(), lostCells: lines() };
  }
}
