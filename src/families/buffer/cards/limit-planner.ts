import type { QueueLedger } from '../../../contract/queue-ledger.js';
import type { CardBoard } from './board.js';
import { NO_LIMIT, type LimitTable } from './codec.js';

/** A queue is congested when its grants have not emptied it for this many frames. */
const CONGESTED_FRAMES = 12;
/** A congested queue may always hold this many frames of its grants, averaged over GRANT_MEMORY frames. */
const GRANT_FRAMES = 3;
const GRANT_MEMORY = 4;
/** The share of the other queues' peak that is still kept free for them a frame later. */
const PEAK_KEPT = 0.98;

/**
 * Sets each queue's limit from what the host knows and a card does not: the coming grants. A queue that they keep
 * emptying has no limit, so a burst may take the whole memory. A congested queue gains little from holding more than
 * they will carry. It gets that, and an equal part of what is free once the others have room for their recent peak.
 */
export class LimitPlanner {
  private readonly table: LimitTable;
  private readonly levels: Float64Array;
  private readonly meanGrant: Float64Array;
  /** Up to CONGESTED_FRAMES: the frames in a row whose grants leave cells behind. */
  private readonly behindFrames: Uint8Array;
  private readonly peakCells: Float64Array;

  constructor(private readonly board: CardBoard) {
    const { ports } = board;
    const cards = (): Float64Array => new Float64Array(ports);
    [this.levels, this.meanGrant] = [new Float64Array(ports * ports), new Float64Array(ports * ports)];
    this.behindFrames = new Uint8Array(ports * ports);
    this.peakCells = cards();
    this.table = { least: cards(), step: cards(), steps: new Uint8Array(ports * ports) };
  }

  /** No limit is under `floorCells`. */
  plan(frame: number, ledger: QueueLedger, floorCells: number): LimitTable {
    const { levels, meanGrant, behindFrames } = this;
    const { arrivals, isFull } = ledger;
    const slots = ledger.slotsOf(frame);
    ledger.project(frame, levels);
    for (let queue = 0; queue < levels.length; queue++) {
      const left = Math.max(0, levels[queue] - slots[queue]);
      // A queue that turns cells away is behind, however well its limit lets it keep up.
      const isBehind = left > 0 || isFull[queue] === 1;
      behindFrames[queue] = isBehind ? Math.min(CONGESTED_FRAMES, behindFrames[queue] + 1) : 0;
      meanGrant[queue] = Math.round(meanGrant[queue] + (slots[queue] - meanGrant[queue]) / GRANT_MEMORY);
      levels[queue] = left + arrivals[queue];
    }
    for (let card = 0; card < this.board.ports; card++) this.limit(card, floorCells);
    return this.table;
  }

  private limit(card: number, floorCells: number): void {
    const { levels, meanGrant, behindFrames, peakCells } = this;
    const { least, step, steps } = this.table;
    const { ports, memoryCells } = this.board;
    const [first, end] = [card * ports, (card + 1) * ports];
    const isCongested = (queue: number): boolean => behindFrames[queue] === CONGESTED_FRAMES;
    let [congested, granted, mostGranted, othersCells] = [0, 0, 0, 0];
    for (let queue = first; queue < end; queue++) {
      if (!isCongested(queue)) {
        othersCells += levels[queue];
        continue;
      }
      congested++;
      granted += GRANT_FRAMES * meanGrant[queue];
      mostGranted = Math.max(mostGranted, GRANT_FRAMES * meanGrant[queue]);
    }
    peakCells[card] = Math.max(Math.min(memoryCells, othersCells), Math.floor(PEAK_KEPT * peakCells[card]));
    const share = Math.max(
      memoryCells / ports,
      (memoryCells - peakCells[card] - granted) / Math.max(1, congested),
    );
    least[card] = Math.min(memoryCells, Math.max(floorCells, Math.floor(share)));
    step[card] = Math.floor(Math.min(memoryCells - least[card], mostGranted) / (NO_LIMIT - 1));
    for (let queue = first; queue < end; queue++) {
      const earned = Math.min(
        NO_LIMIT - 1,
        Math.round((GRANT_FRAMES * meanGrant[queue]) / (step[card] || 1)),
      );
      steps[queue] = isCongested(queue) ? earned : NO_LIMIT;
    }
  }
}
