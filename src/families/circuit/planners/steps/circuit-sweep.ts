import type { Circuit } from '../../../../contract/schedule.js';
import { atLeast } from '../../../../kernels/arrays.js';
import { MinHeap } from '../../../../kernels/heap.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Setup } from '../policy.js';

export interface SweepRule {
  /** Among entries that can begin at one instant, the least rank goes first. */
  readonly rankOf: (entry: number) => number;
  /** Entries, or -1, that begin on the first plane before any other. */
  readonly opening?: Int32Array;
  /** A circuit that would run past this slot is cut there, and the rest may go to another plane. */
  readonly cutSlot?: number;
}

// The heaps hold a line or an entry above these bits, and its plane in them.
const PLANE_BITS = 6;
const PLANE_MASK = 2 ** PLANE_BITS - 1;

/** Greedy scheduling for ports that switch independently: no entry waits while both its ports are ready. */
export class CircuitSweep {
  /** The data and set-ups that each line has not yet begun. */
  readonly workLeft: Float64Array;
  /** The cells of each entry that have no circuit yet. */
  waiting = new Float64Array(0);
  /** By port: line l of plane p is port p × 2N + l. */
  private readonly isReady: Uint8Array;
  private readonly readyTimes = new MinHeap();
  private readonly candidates = new MinHeap();
  private readonly outputSetupSlots: number;

  constructor(private readonly fabric: Pick<Setup, 'ports' | 'planes' | 'reconfigSlots' | 'switching'>) {
    this.workLeft = new Float64Array(2 * fabric.ports);
    this.isReady = new Uint8Array(2 * fabric.ports * fabric.planes);
    this.outputSetupSlots = fabric.switching === 'per-input' ? 0 : fabric.reconfigSlots;
  }

  run(demand: SparseMatrix, { rankOf, opening, cutSlot = Infinity }: SweepRule): { circuits: Circuit[] }[] {
    const { ports, planes, reconfigSlots } = this.fabric;
    const { isReady, readyTimes, candidates } = this;
    const { row, column } = demand;
    const byLine = demand.entriesByLine();
    const waiting = this.load(demand);
    const result = Array.from({ length: planes }, () => ({ circuits: [] as Circuit[] }));
    isReady.fill(1);
    for (let index = 0; opening && index < opening.length; index++) {
      if (opening[index] >= 0)
        result[0].circuits.push(this.begin(demand, opening[index], 0, reconfigSlots, cutSlot));
    }
    for (let plane = 0; plane < planes; plane++) {
      for (let input = 0; input < ports; input++) {
        if (isReady[2 * ports * plane + input]) this.offer(demand, byLine, plane, input, rankOf);
      }
    }

    for (let now = reconfigSlots; now < Infinity;) {
      while (candidates.length > 0) {
        const candidate = candidates.pop();
        const entry = candidate >> PLANE_BITS;
        const plane = candidate & PLANE_MASK;
        const firstPort = 2 * ports * plane;
        if (
          isReady[firstPort + row[entry]] & isReady[firstPort + ports + column[entry]] &&
          waiting[entry] > 0
        ) {
          result[plane].circuits.push(this.begin(demand, entry, plane, now, cutSlot));
        }
      }
      for (now = readyTimes.leastKey; now < Infinity && readyTimes.leastKey === now;) {
        const port = readyTimes.pop();
        isReady[2 * ports * (port & PLANE_MASK) + (port >> PLANE_BITS)] = 1;
        this.offer(demand, byLine, port & PLANE_MASK, port >> PLANE_BITS, rankOf);
      }
    }
    return result;
  }

  /** Makes candidates of the waiting entries of a ready line whose other end is ready too. */
  private offer(
    demand: SparseMatrix,
    byLine: Int32Array,
    plane: number,
    line: number,
    rankOf: SweepRule['rankOf'],
  ): void {
    const { ports } = this.fabric;
    const { isReady, waiting } = this;
    const otherEnds = line < ports ? demand.column : demand.row;
    const firstOther = 2 * ports * plane + (line < ports ? ports : 0);
    for (let at = demand.lineStart[line], end = demand.lineStart[line + 1]; at < end; at++) {
      const entry = byLine[at];
      if (isReady[firstOther + otherEnds[entry]] & +(waiting[entry] > 0)) {
        this.candidates.push(rankOf(entry), (entry << PLANE_BITS) | plane);
      }
    }
  }

  private load(demand: SparseMatrix): Float64Array {
    const { ports, reconfigSlots } = this.fabric;
    for (let line = 0; line < 2 * ports; line++) {
      const setupSlots = line < ports ? reconfigSlots : this.outputSetupSlots;
      this.workLeft[line] = demand.lineSum[line] + setupSlots * demand.lineCount[line];
    }
    this.waiting = atLeast(this.waiting, demand.count);
    this.waiting.set(demand.value.subarray(0, demand.count));
    return this.waiting;
  }

  private begin(demand: SparseMatrix, entry: number, plane: number, start: number, cutSlot: number): Circuit {
    const { ports, reconfigSlots } = this.fabric;
    const input = demand.row[entry];
    const output = demand.column[entry];
    const overrun = start + this.waiting[entry] - cutSlot;
    // A cut costs a set-up, so a shorter overrun is let through.
    const slots = start < cutSlot && overrun > reconfigSlots ? cutSlot - start : this.waiting[entry];
    if ((this.waiting[entry] -= slots) > 0) {
      this.workLeft[input] += reconfigSlots;
      this.workLeft[ports + output] += this.outputSetupSlots;
    }
    this.occupy(plane, input, start, slots + reconfigSlots);
    this.occupy(plane, ports + output, start, slots + this.outputSetupSlots);
    return { input, output, start, slots };
  }

  private occupy(plane: number, line: number, start: number, slots: number): void {
    this.isReady[2 * this.fabric.ports * plane + line] = 0;
    this.workLeft[line] -= slots;
    if (this.workLeft[line] > 0) this.readyTimes.push(start + slots, (line << PLANE_BITS) | plane);
  }
}
