import { largest } from '../../../../kernels/arrays.js';
import type { FrameToPlan, LoopContext } from '../policy.js';

/**
 * What a frame must serve, whatever that is worth. Traffic within the proven load is owed every reported cell, which
 * keeps the lag of 2T + H. And every rotation has its turn once in `turnFrames`, when those of its queues that could
 * not wait for the next turn are owed a slot.
 */
export class Dues {
  /** The slots that each queue is owed. */
  readonly owed: Float64Array;
  /** Matchings of the queues that can wait no longer. */
  overdue: number[][] = [];
  isGuaranteed = false;
  private readonly lineCells: Float64Array;

  constructor(private readonly context: LoopContext) {
    const { ports } = context.board;
    this.owed = new Float64Array(ports * ports);
    this.lineCells = new Float64Array(2 * ports);
  }

  /** The guarantee is given up for a backlog with more than `mostEntries` in a line. */
  settle({ frame, waiting }: FrameToPlan, mostEntries: number): void {
    const { proven } = this.context.guarantees;
    this.isGuaranteed =
      proven !== undefined &&
      waiting.largestLineSum <= proven.cells &&
      waiting.largestLineCount <= mostEntries &&
      this.busiestArrivals() <= proven.cells * this.context.unitCells;
    if (this.isGuaranteed) waiting.toDense(this.owed);
    else this.owed.fill(0);
    this.overdue = this.findOverdue(frame, waiting);
  }

  isPaidBy(slots: Float64Array): boolean {
    const { owed } = this;
    for (let queue = 0; queue < owed.length; queue++) if (slots[queue] < owed[queue]) return false;
    return true;
  }

  private busiestArrivals(): number {
    const { ports, arrivals } = this.context.ledger;
    const lineCells = this.lineCells.fill(0);
    for (let input = 0, queue = 0; input < ports; input++) {
      for (let output = ports; output < 2 * ports; output++, queue++) {
        lineCells[input] += arrivals[queue];
        lineCells[output] += arrivals[queue];
      }
    }
    return largest(lineCells);
  }

  private findOverdue(frame: number, { count, row, column }: FrameToPlan['waiting']): number[][] {
    const { ledger, board, guarantees } = this.context;
    const { ports } = board;
    const { longestWait, turnFrames } = guarantees;
    const ahead = frame - ledger.frame;
    const matchings: number[][] = [];
    const late = [];
    for (let entry = 0; entry < count; entry++) {
      const queue = row[entry] * ports + column[entry];
      if (ledger.waitedFrames[queue] + ahead + turnFrames <= longestWait) continue;
      const waited = ledger.waitAt(frame, queue);
      const rotation = (column[entry] + ports - row[entry]) % ports;
      if (rotation % turnFrames === frame % turnFrames && waited + turnFrames > longestWait)
        this.book(
          (matchings[Math.floor(rotation / turnFrames)] ??= new Array<number>(ports).fill(-1)),
          queue,
        );
      else if (waited >= longestWait) late.push(queue);
    }
    // A turn that fell to a missed frame, or that the fabric blocked, is made up where the ports are free.
    const booked = matchings.filter(Boolean);
    for (const queue of late) {
      const outputs = (booked[0] ??= new Array<number>(ports).fill(-1));
      if (outputs[Math.floor(queue / ports)] < 0 && !outputs.includes(queue % ports))
        this.book(outputs, queue);
    }
    return booked;
  }

  private book(outputs: number[], queue: number): void {
    outputs[Math.floor(queue / outputs.length)] = queue % outputs.length;
    this.owed[queue] ||= 1;
  }
}
