import { lesser } from '../kernels/branchless.js';
import type { Geometry } from './board.js';

/** Adds to `slots`, row by row, what the board's fallback gives each queue in that frame. */
export type Fallback = (frame: number, slots: Float64Array) => void;

/** After a longer silence than this, what happened in between is not worked out. */
const MOST_UNSEEN_FRAMES = 8;

/** The ports as a report finds them. Input p is at p in each table, and output p at ports + p. */
export interface PortTally {
  frame: number;
  /** The frames that have been followed, and the cells that crossed in them. */
  frames: number;
  readonly carriedCells: Float64Array;
  readonly queuedCells: Float64Array;
  /** The queues that are at their limit, which are those that can have lost cells. */
  readonly fullQueues: Float64Array;
  /** The longest that any queue has now gone with cells and no slot. */
  waitFrames: number;
}

interface Entry {
  frame: number;
  isProgram: boolean;
  /** Whether the program has run or still can. */
  isLive: boolean;
  readonly slots: Float64Array;
  /** Present if the program limits the queues. */
  limits?: Float64Array;
}

/**
 * The host's account of a board's queues. A board reports only their levels, but the host knows the slots that each
 * frame gave them, and so what arrived, what left and how long each has waited. All tables are row by row.
 */
export class QueueLedger {
  /** The frame of the last report; -1 before the first. */
  frame = -1;
  readonly levels: Float64Array;
  /** The cells that each queue accepted in a frame, just before the last report. */
  readonly arrivals: Float64Array;
  /** How many reports have renewed `arrivals`. */
  samples = 0;
  /** The frames in a row, before the last report, in which each queue held cells and had no slot. */
  readonly waitedFrames: Float64Array;
  /** 1 for each queue that the last report shows at its limit. */
  readonly isFull: Uint8Array;
  /** The share of the slots, in the frame before that report, that found a cell. */
  busyShare = 1;
  readonly tally: PortTally;
  readonly ports: number;
  readonly queueCells: number;
  private readonly entries: Entry[];
  private readonly fallbackSlots: Float64Array;
  private readonly slotsSince: Float64Array;

  constructor(
    { ports, queueCells }: Pick<Geometry, 'ports' | 'queueCells'>,
    leadFrames: number,
    private readonly fallback: Fallback,
  ) {
    const table = (): Float64Array => new Float64Array(ports * ports);
    const lines = (): Float64Array => new Float64Array(2 * ports);
    [this.ports, this.queueCells] = [ports, queueCells];
    this.isFull = new Uint8Array(ports * ports);
    this.tally = {
      frame: -1,
      frames: 0,
      carriedCells: lines(),
      queuedCells: lines(),
      fullQueues: lines(),
      waitFrames: 0,
    };
    [this.levels, this.arrivals, this.waitedFrames] = [table(), table(), table()];
    [this.fallbackSlots, this.slotsSince] = [table(), table()];
    this.entries = Array.from({ length: 2 * leadFrames + 2 }, () => ({
      frame: -1,
      isProgram: false,
      isLive: false,
      slots: table(),
    }));
  }

  /** `pipeline` lists the frames, from the report's own on, whose programs have run or still can. */
  take(frame: number, levels: Uint32Array, pipeline: readonly number[]): void {
    for (const entry of this.entries) if (entry.frame >= frame) entry.isLive = pipeline.includes(entry.frame);
    if (frame === this.frame) return;
    const unseen = frame - this.frame;
    if (this.frame >= 0 && unseen > 0 && unseen <= MOST_UNSEEN_FRAMES) {
      this.inferArrivals(frame, levels);
      for (let past = this.frame; past < frame; past++) this.replay(past);
    }
    this.levels.set(levels);
    this.frame = frame;
    this.survey();
  }

  /** The table to fill with a program's slots. They count once it is confirmed. */
  open(frame: number): Float64Array {
    const entry = this.entryOf(frame);
    [entry.frame, entry.isProgram, entry.isLive] = [frame, false, false];
    return entry.slots;
  }

  confirm(frame: number): void {
    this.entryOf(frame).isProgram = true;
  }

  /** A program's slots, for the later stages of its frame to read or cut. */
  slotsOf(frame: number): Float64Array {
    return this.entryOf(frame).slots;
  }

  /** The table to fill with the limits that a program sets on the queues. */
  limitsOf(frame: number): Float64Array {
    return (this.entryOf(frame).limits ??= new Float64Array(this.levels.length));
  }

  /** What the frame's program gives each queue, if it has one that has run or still can. */
  promisedIn(frame: number): Float64Array | undefined {
    const entry = this.entryOf(frame);
    return entry.frame === frame && entry.isProgram && entry.isLive ? entry.slots : undefined;
  }

  /** What each queue gets in a frame, by program or by fallback. Valid until the next call. */
  slotsIn(frame: number): Float64Array {
    const promised = this.promisedIn(frame);
    if (promised) return promised;
    this.fallback(frame, this.fallbackSlots.fill(0));
    return this.fallbackSlots;
  }

  /** The reported cells that no program before `frame` carries. */
  unpromised(frame: number, cells: Float64Array): Float64Array {
    cells.set(this.levels);
    for (let before = this.frame; before < frame; before++) {
      const slots = this.promisedIn(before);
      if (!slots) continue;
      for (let queue = 0; queue < cells.length; queue++) cells[queue] -= lesser(cells[queue], slots[queue]);
    }
    return cells;
  }

  /** The levels as `frame` begins, if the last arrivals go on. */
  project(frame: number, cells: Float64Array): Float64Array {
    const { arrivals } = this;
    cells.set(this.levels);
    for (let before = this.frame; before < frame; before++) {
      const slots = this.slotsIn(before);
      for (let queue = 0; queue < cells.length; queue++)
        cells[queue] = Math.max(0, cells[queue] - slots[queue]) + arrivals[queue];
    }
    return cells;
  }

  /** For a queue that holds cells: how long it will have gone with no slot as `frame` begins. */
  waitAt(frame: number, queue: number): number {
    for (let before = frame - 1; before >= this.frame; before--)
      if (this.promisedIn(before)?.[queue]) return frame - 1 - before;
    return this.waitedFrames[queue] + frame - this.frame;
  }

  private entryOf(frame: number): Entry {
    const { entries } = this;
    return entries[(frame + entries.length) % entries.length];
  }

  /** The steady rate that leads to the new level. Each frame in which the queue may last have run empty bounds it. */
  private inferArrivals(frame: number, levels: Uint32Array): void {
    const { arrivals, slotsSince } = this;
    arrivals.set(levels);
    slotsSince.fill(0);
    for (let past = frame - 1; past >= this.frame; past--) {
      const slots = this.slotsIn(past);
      const isFirst = past === this.frame;
      const perFrame = 1 / (frame - past + (isFirst ? 0 : 1));
      for (let queue = 0; queue < arrivals.length; queue++) {
        const gained =
          levels[queue] + (slotsSince[queue] += slots[queue]) - (isFirst ? this.levels[queue] : 0);
        arrivals[queue] = Math.max(0, Math.min(arrivals[queue], gained * perFrame));
      }
    }
    this.samples++;
  }

  /** Moves the levels through a frame that has passed. */
  private replay(frame: number): void {
    const { ports, levels, arrivals, waitedFrames, tally } = this;
    const { carriedCells } = tally;
    const slots = this.slotsIn(frame);
    let carried = 0;
    let given = 0;
    let longestWait = 0;
    for (let input = 0, queue = 0; input < ports; input++) {
      const before = carried;
      for (let output = ports; output < 2 * ports; output++, queue++) {
        const cells = lesser(levels[queue], slots[queue]);
        const waited = levels[queue] > 0 && slots[queue] === 0 ? waitedFrames[queue] + 1 : 0;
        if (waited > longestWait) longestWait = waited;
        waitedFrames[queue] = waited;
        levels[queue] += arrivals[queue] - cells;
        carriedCells[output] += cells;
        carried += cells;
        given += slots[queue];
      }
      carriedCells[input] += carried - before;
    }
    this.busyShare = given > 0 ? carried / given : 1;
    tally.waitFrames = longestWait;
    tally.frames++;
  }

  private survey(): void {
    const { ports, levels, isFull, queueCells, tally } = this;
    const [queuedCells, fullQueues] = [tally.queuedCells.fill(0), tally.fullQueues.fill(0)];
    const limits = this.promisedIn(this.frame - 1) && this.entryOf(this.frame - 1).limits;
    tally.frame = this.frame;
    for (let input = 0, queue = 0; input < ports; input++) {
      for (let output = ports; output < 2 * ports; output++, queue++) {
        const level = levels[queue];
        isFull[queue] = 0;
        if (level === 0) continue;
        queuedCells[input] += level;
        queuedCells[output] += level;
        if (level < queueCells && !(limits && level >= limits[queue])) continue;
        isFull[queue] = 1;
        fullQueues[input]++;
        fullQueues[output]++;
      }
    }
  }
}
