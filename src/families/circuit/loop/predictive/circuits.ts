import type { Circuit, Plane } from '../../../../contract/schedule.js';
import { BENDS, type ExpectedCells } from '../../../../kernels/expected-cells.js';
import type { CircuitBoard } from '../../part.js';
import { circuitsOf } from '../../timeline.js';
import type { Sequence } from './configurations.js';
import { PortTimes } from './port-times.js';
import { Sharing } from './sharing.js';

/** A share that finds no gap of its length is cut into at most this many circuits. */
const MOST_PIECES = 2;

/** Fills a frame with circuits, for ports that switch on their own. `worth` must not yet hold the schedule given. */
export class CircuitSearch {
  private readonly sharing: Sharing;
  private planes: PortTimes[] = [];

  constructor(
    private readonly board: CircuitBoard,
    private readonly worth: ExpectedCells,
  ) {
    this.sharing = new Sharing(board.ports, worth);
  }

  /** Keeps a schedule's circuits, and uses only the gaps between them. */
  extend(schedule: readonly Plane[], depth: number): Plane[] {
    const { board, worth } = this;
    this.planes = schedule.map((plane) => {
      const times = new PortTimes(board);
      for (const circuit of circuitsOf(plane, board.reconfigSlots)) {
        times.insert({ ...circuit });
        worth.add(circuit.input * board.ports + circuit.output, circuit.slots);
      }
      return times;
    });
    return this.fill(depth);
  }

  /**
   * Frees the ports from keeping step. Each circuit is cut where its slots are worth less than `price`, but not
   * below what its queue is `owed`, and moves as early as it can. That opens gaps to fill.
   */
  loosen(schedule: readonly Sequence[], price: number, owed: Float64Array, depth: number): Plane[] {
    const { board, worth } = this;
    this.planes = schedule.map(({ configurations }) => {
      const times = new PortTimes(board);
      for (const { slots, outputs } of configurations) {
        outputs.forEach((output, input) => {
          if (output < 0) return;
          const queue = input * board.ports + output;
          const least = Math.min(slots, owed[queue] - worth.slots[queue]);
          const kept = Math.max(least, this.bestLength(queue, slots, price));
          if (kept === 0) return;
          times.append(input, output, kept);
          worth.add(queue, kept);
        });
      }
      return times;
    });
    return this.fill(depth);
  }

  private bestLength(queue: number, most: number, price: number): number {
    const { worth } = this;
    let best = 0;
    let bestProfit = price * this.board.reconfigSlots;
    for (let index = 0; index <= BENDS; index++) {
      const slots = index < BENDS ? Math.min(most, worth.bend(queue, index)) : most;
      const profit = worth.gain(queue, slots) - price * slots;
      if (profit <= bestProfit) continue;
      best = slots;
      bestProfit = profit;
    }
    return best;
  }

  private fill(depth: number): Plane[] {
    const { sharing, planes, worth } = this;
    const { ports, reconfigSlots, switching } = this.board;
    for (let line = 0; line < 2 * ports; line++)
      sharing.room[line] = planes.reduce((total, times) => total + times.idleSlots(line), 0);
    const queues = sharing.share({
      input: reconfigSlots,
      output: switching === 'per-input' ? 0 : reconfigSlots,
    });
    for (const queue of queues) worth.add(queue, -sharing.shares[queue]);
    for (const queue of queues) this.place(queue, sharing.shares[queue], depth);
    return planes.map((times) => ({ circuits: this.widen(times) }));
  }

  private place(queue: number, share: number, depth: number): void {
    const { ports } = this.board;
    const [input, output] = [Math.floor(queue / ports), queue % ports];
    for (let piece = 0, left = share; piece < MOST_PIECES * this.planes.length && left > 0; piece++) {
      let [best, bestTimes] = [{ start: 0, slots: 0 }, this.planes[0]];
      for (const times of this.planes) {
        if (times.depthAt(input) >= depth || best.slots === left) continue;
        const gap = times.gapFor(input, output, left);
        if (gap.slots > best.slots) [best, bestTimes] = [gap, times];
      }
      if (best.slots === 0) return;
      bestTimes.insert({ input, output, ...best });
      this.worth.add(queue, best.slots);
      left -= best.slots;
    }
  }

  /** Lets every circuit grow into the idle time beside it, those that gain most going first. */
  private widen(times: PortTimes): Circuit[] {
    const { worth } = this;
    const { ports, frameSlots } = this.board;
    const { circuits } = times;
    const probe = Math.ceil(frameSlots / 256);
    const byGain = circuits
      .map((circuit) => ({ circuit, gain: worth.gain(circuit.input * ports + circuit.output, probe) }))
      .sort((a, b) => b.gain - a.gain);
    for (const { circuit } of byGain) {
      const { start, slots } = times.reachOf(circuit);
      worth.add(circuit.input * ports + circuit.output, slots - circuit.slots);
      [circuit.start, circuit.slots] = [start, slots];
    }
    return circuits;
  }
}
