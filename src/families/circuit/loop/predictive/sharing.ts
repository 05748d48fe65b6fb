import { BENDS, type ExpectedCells } from '../../../../kernels/expected-cells.js';
import { MinHeap } from '../../../../kernels/heap.js';

/** Slots less likely than this to find a cell are not worth a set-up. */
const LEAST_RATE = 0.015;

/** What a queue's first share takes from its input and from its output, beside its slots. */
export interface Overhead {
  readonly input: number;
  readonly output: number;
}

/** Shares out the time of each line, where queues need not be served in step. The most worth for a slot goes first. */
export class Sharing {
  /** The slots that each line has left. Set it before `share`. */
  readonly room: Float64Array;
  /** What the last `share` gave each queue. */
  readonly shares: Float64Array;
  private readonly offers = new MinHeap();
  private readonly offered: Float64Array;

  constructor(
    private readonly ports: number,
    private readonly worth: ExpectedCells,
  ) {
    this.room = new Float64Array(2 * ports);
    this.shares = new Float64Array(ports * ports);
    this.offered = new Float64Array(ports * ports);
  }

  /** Adds the shares to `worth`, and lists the queues that got one, most deserving first. */
  share(overhead: Overhead): number[] {
    const { ports, room, shares, offers, offered, worth } = this;
    const served = [];
    shares.fill(0);
    for (let queue = 0; queue < shares.length; queue++) this.offer(queue, overhead);
    while (offers.length > 0) {
      const queue = offers.pop();
      if (offered[queue] <= this.roomFor(queue, overhead)) {
        const isFirst = shares[queue] === 0;
        if (isFirst) served.push(queue);
        room[Math.floor(queue / ports)] -= offered[queue] + (isFirst ? overhead.input : 0);
        room[ports + (queue % ports)] -= offered[queue] + (isFirst ? overhead.output : 0);
        shares[queue] += offered[queue];
        worth.add(queue, offered[queue]);
      }
      this.offer(queue, overhead);
    }
    return served;
  }

  private roomFor(queue: number, overhead: Overhead): number {
    const { ports, room } = this;
    const setups = this.shares[queue] === 0 ? 1 : 0;
    return Math.min(
      room[Math.floor(queue / ports)] - setups * overhead.input,
      room[ports + (queue % ports)] - setups * overhead.output,
    );
  }

  private offer(queue: number, overhead: Overhead): void {
    const { worth } = this;
    const room = this.roomFor(queue, overhead);
    if (room < 1) return;
    const setupSlots = this.shares[queue] === 0 ? (overhead.input + overhead.output) / 2 : 0;
    let best = LEAST_RATE;
    for (let index = 0; index < BENDS; index++) {
      const slots = Math.min(room, worth.bend(queue, index));
      const rate = slots > 0 ? worth.gain(queue, slots) / (slots + setupSlots) : 0;
      if (rate <= best) continue;
      best = rate;
      this.offered[queue] = slots;
    }
    if (best > LEAST_RATE) this.offers.push(-best, queue);
  }
}
