import { largest } from '../../../../kernels/arrays.js';
import { lesser } from '../../../../kernels/branchless.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Setup } from '../policy.js';
import type { Backlog } from './backlog.js';
import type { Draft } from './draft.js';

export interface FrameStyle {
  /** Lengths are chosen as if a set-up cost this many times what it does. */
  readonly setupScale: number;
  /** What a cell is worth on a line with time to spare, against 1 on a line that will not finish. */
  readonly relaxedWorth: number;
}

/** The matching weight of keeping a line busy for the whole configuration. */
const UNIT = 2 ** 13;
const TOLERANCE = UNIT / 32;

/**
 * Serves as much as it can in a frame too short for everything. Like Eclipse it takes the most cells a slot,
 * but it reads the length off the lines' largest entries, so a configuration costs one matching.
 */
export class FramePass {
  private readonly offered: Float64Array;
  private readonly worth: Float64Array;
  private readonly room: Float64Array;

  constructor(
    private readonly setup: Setup,
    private readonly backlog: Backlog,
  ) {
    this.offered = new Float64Array(2 * setup.ports);
    this.worth = new Float64Array(2 * setup.ports);
    this.room = new Float64Array(setup.planes);
  }

  /** Returns the configurations of `draft` that each plane runs. */
  run(demand: SparseMatrix, style: FrameStyle, draft: Draft): number[][] {
    const { backlog, offered } = this;
    const { planes, frameSlots, reconfigSlots, tableDepth } = this.setup;
    const room = this.room.fill(frameSlots - reconfigSlots);
    const members = Array.from({ length: planes }, (): number[] => []);
    backlog.load(demand);
    draft.clear();
    while (backlog.count > 0 && largest(room) > 0 && tableDepth > 0) {
      const plane = room.indexOf(largest(room));
      const depthLeft = tableDepth - members[plane].length;
      // A shallow table must still span the frame.
      const leastSlots = Math.floor(room[plane] / depthLeft);
      const mostSlots = Math.min(room[plane], largest(backlog.largestCells(offered)));
      this.weigh(Math.min(mostSlots, Math.max(leastSlots, this.mostEfficientLength(style))), style);
      backlog.match(TOLERANCE);
      offered.set(backlog.matchedCells);
      const wanted = Math.max(leastSlots, this.mostEfficientLength(style));
      const slots = Math.min(room[plane], wanted, largest(backlog.matchedCells));
      members[plane].push(draft.count);
      backlog.serve(slots, draft);
      room[plane] = depthLeft === 1 ? 0 : room[plane] - slots - reconfigSlots;
    }
    return members;
  }

  private weigh(slots: number, { relaxedWorth }: FrameStyle): void {
    const { ports, count, input, outputLine, cell, cells, lineSum, lineCount } = this.backlog;
    const { weights, rowHints } = this.backlog.assignment;
    const { worth } = this;
    const roomLeft = this.room.reduce((total, own) => total + Math.max(0, own), 0);
    for (let line = 0; line < 2 * ports; line++) {
      const load = Math.min(1, (lineSum[line] + this.setup.reconfigSlots * lineCount[line]) / roomLeft);
      worth[line] = UNIT * (relaxedWorth + (1 - relaxedWorth) * load * load);
    }
    for (let row = 0; row < ports; row++) rowHints[row] = worth[row];
    const perCell = 1 / slots;
    for (let place = 0; place < count; place++) {
      const fill = lesser(cells[place], slots) * perCell;
      weights[cell[place]] = 1 + fill * (worth[input[place]] + worth[outputLine[place]]);
    }
  }

  /**
   * The length with the most cells for each slot spent, if each line sends what `offered` holds. That is the
   * first offer at which the finished ones, with a set-up each, outweigh a set-up on every line. A weighted
   * quickselect finds it, and overwrites the offers.
   */
  private mostEfficientLength({ setupScale }: FrameStyle): number {
    const { offered } = this;
    const setupSlots = setupScale * this.setup.reconfigSlots;
    let wanted = setupSlots * offered.length;
    for (let low = 0, high = offered.length; ;) {
      const pivot = offered[(low + high) >> 1];
      let below = low;
      let weightBelow = 0;
      let equal = 0;
      for (let index = low; index < high; index++) {
        const offer = offered[index];
        const isBelow = +(offer < pivot);
        offered[index] = offered[below];
        offered[below] = offer;
        below += isBelow;
        weightBelow += isBelow * (offer + setupSlots);
        equal += +(offer === pivot);
      }
      if (weightBelow > wanted) {
        high = below;
        continue;
      }
      wanted -= weightBelow + equal * (pivot + setupSlots);
      if (wanted < 0) return pivot;
      const end = high;
      low = high = below;
      for (let index = low; index < end; index++) {
        offered[high] = offered[index];
        high += +(offered[index] > pivot);
      }
    }
  }
}
