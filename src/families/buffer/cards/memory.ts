import type { CardBoard } from './board.js';
import { DROP_CAUSES, DROP_ROWS, type Counters } from './codec.js';

const [LIMIT, MEMORY, TAIL] = [0, 1, 2];

/** The way into the emulated cards: queue limits, the shared DRAM and the tail cache, with each drop counted. */
export class CardMemory {
  /** Row by row. They hold until the host pushes others. */
  limits: Float64Array;
  /** By queue, then by cause. */
  private readonly drops: Uint32Array;
  private nextReported = 0;

  constructor(
    private readonly board: CardBoard,
    private readonly levels: Uint32Array,
    private readonly credits: Int32Array,
    private readonly counters: Counters,
  ) {
    this.limits = new Float64Array(levels.length).fill(board.memoryCells);
    this.drops = new Uint32Array(levels.length * DROP_CAUSES.length);
  }

  admit(arrivals: Float64Array): void {
    for (let card = 0; card < this.board.ports; card++) this.admitToCard(card, arrivals);
  }

  /** The next few queues that have ever dropped a cell, each with its counts. */
  dropRows(): number[] {
    const { drops, levels } = this;
    const rows = [];
    for (let seen = 0, found = 0; seen < levels.length && found < DROP_ROWS; seen++) {
      const queue = this.nextReported;
      this.nextReported = (queue + 1) % levels.length;
      const at = queue * DROP_CAUSES.length;
      if ((drops[at + LIMIT] | drops[at + MEMORY] | drops[at + TAIL]) === 0) continue;
      rows.push(queue, ...drops.subarray(at, at + DROP_CAUSES.length));
      found++;
    }
    return rows;
  }

  private admitToCard(card: number, arrivals: Float64Array): void {
    const { ports, memoryCells, queueCells, blockCells, tailCells } = this.board;
    const { levels, credits, counters } = this;
    const [first, end] = [card * ports, (card + 1) * ports];
    let free = memoryCells;
    let wanted = 0;
    for (let queue = first; queue < end; queue++) {
      this.drop(
        arrivals,
        queue,
        levels[queue] + arrivals[queue] - Math.min(queueCells, this.limits[queue]),
        LIMIT,
      );
      free -= levels[queue];
      wanted += arrivals[queue];
    }
    // Full blocks go to DRAM as they fill. The tail keeps each queue's unfinished block, and the cell coming in.
    let tail = 1;
    for (let queue = first; queue < end; queue++) {
      // The queues' cells are interleaved on the line, so a full memory costs each in proportion.
      if (wanted > free) this.drop(arrivals, queue, Math.ceil(arrivals[queue] * (1 - free / wanted)), MEMORY);
      const unfinished = Math.max(0, levels[queue] + arrivals[queue] - credits[queue]) % blockCells;
      tail +=
        unfinished - this.drop(arrivals, queue, Math.min(unfinished, tail + unfinished - tailCells), TAIL);
    }
    counters.peakTailCells = Math.max(counters.peakTailCells, tail);
  }

  private drop(arrivals: Float64Array, queue: number, most: number, cause: number): number {
    const cells = Math.min(arrivals[queue], most);
    if (cells <= 0) return 0;
    arrivals[queue] -= cells;
    this.drops[queue * DROP_CAUSES.length + cause] += cells;
    this.counters[DROP_CAUSES[cause]] += cells;
    return cells;
  }
}
