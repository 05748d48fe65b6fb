import { largest, mean } from '../../../kernels/arrays.js';
import type { SparseMatrix } from '../../../kernels/sparse-matrix.js';
import { CircuitSweep } from '../parts/circuit-sweep.js';
import type { Setup } from '../policy.js';
import type { Plane } from '../schedule.js';

/** How much an entry's own size counts beside the work left on its lines, and how late circuits are cut. */
const STYLES = [
  { sizeWeight: 2, lateSetups: 0 },
  { sizeWeight: 0, lateSetups: 0.5 },
  { sizeWeight: 10, lateSetups: 1 },
  { sizeWeight: 0.5, lateSetups: 2 },
];

/** When most lines are busy, a sweep overruns its bound by at least about this share of the largest entry. */
const OVERRUN_PER_ENTRY = { simultaneous: Infinity, 'per-port': 1 / 2, 'per-input': 1 / 4 };
/** So few that trying the sweeps costs next to nothing. */
const FEW_ENTRIES = 600;

/** List scheduling, busiest lines first. It reaches the bound when few lines are busy or entries are small. */
export class PortSweeps {
  private readonly sweep: CircuitSweep;
  private readonly lineTimes: Float64Array;

  constructor(private readonly setup: Setup) {
    this.sweep = new CircuitSweep(setup);
    this.lineTimes = new Float64Array(2 * setup.ports);
  }

  /** A lower bound on the makespan that allows for outputs which need no set-up. */
  bound(demand: SparseMatrix): number {
    const { ports, planes, reconfigSlots, switching } = this.setup;
    for (let line = 0; line < 2 * ports; line++) {
      const setups =
        line >= ports && switching === 'per-input' ? planes : Math.max(planes, demand.lineCount[line]);
      this.lineTimes[line] = Math.ceil((demand.lineSum[line] + reconfigSlots * setups) / planes);
    }
    return largest(this.lineTimes);
  }

  /** The makespan under which a sweep is unlikely to get. */
  likelyBest(demand: SparseMatrix): number {
    const bound = this.bound(demand);
    if (demand.count <= FEW_ENTRIES) return bound;
    const meanInputTime = mean(this.lineTimes.subarray(0, this.setup.ports));
    const largestEntry = largest(demand.value.subarray(0, demand.count));
    return Math.max(bound, meanInputTime + OVERRUN_PER_ENTRY[this.setup.switching] * largestEntry);
  }

  /** Whether a sweep may fill the frame best: where most lines are busy, greedy circuits leave ports idle. */
  suitsFrame(demand: SparseMatrix): boolean {
    this.bound(demand);
    return demand.count <= FEW_ENTRIES || mean(this.lineTimes) < this.setup.frameSlots / 2;
  }

  *schedules(demand: SparseMatrix): Generator<Plane[]> {
    const { sweep } = this;
    const { ports, planes, reconfigSlots } = this.setup;
    const { row, column } = demand;
    const bound = this.bound(demand);
    for (const { sizeWeight, lateSetups } of STYLES) {
      yield sweep.run(demand, {
        rankOf: (entry) =>
          -sweep.workLeft[row[entry]] -
          sweep.workLeft[ports + column[entry]] -
          sizeWeight * sweep.waiting[entry],
        cutSlot: planes === 1 ? Infinity : bound + Math.ceil(lateSetups * reconfigSlots),
      });
    }
  }
}
