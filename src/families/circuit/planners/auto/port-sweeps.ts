import type { Plane } from '../../../../contract/schedule.js';
import { largest, mean } from '../../../../kernels/arrays.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { bff } from '../policies/bff.js';
import { lessLp } from '../policies/less-lp.js';
import { less } from '../policies/less.js';
import { list } from '../policies/list.js';
import { naiveSplit } from '../policies/naive-split.js';
import type { PlanFabric, Setup } from '../policy.js';
import { CircuitSweep } from '../steps/circuit-sweep.js';
import { splitThenPlan } from '../steps/split-then-plan.js';

/** How much an entry's own size counts beside the work left on its lines, and how late circuits are cut. */
const STYLES = [
  { sizeWeight: 2, lateSetups: 0 },
  { sizeWeight: 0, lateSetups: 0.5 },
  { sizeWeight: 10, lateSetups: 1 },
  { sizeWeight: 0.5, lateSetups: 2 },
];

/** A sweep ends later than the average input by at least about this share of the largest entry. */
const OVERRUN_PER_ENTRY = { simultaneous: Infinity, 'per-port': 1 / 2, 'per-input': 1 / 8 };
/** A gain smaller than this is not worth sweeping a large demand for. */
const LEAST_GAIN = 0.008;
/** Up to this many, the sweeps are always worth trying. */
const FEW_ENTRIES = 1024;
/** Past this, only the first published pair is tried: the others would take seconds. */
const MOST_ENTRIES_FOR_ALL_PAIRS = 2 ** 15;

/** List scheduling, busiest lines first. It reaches the bound when few lines are busy or entries are small. */
export class PortSweeps {
  private readonly sweep: CircuitSweep;
  private readonly lineTimes: Float64Array;
  private published: PlanFabric[] | undefined;

  constructor(private readonly setup: Setup) {
    this.sweep = new CircuitSweep(setup);
    this.lineTimes = new Float64Array(2 * setup.ports);
  }

  /** A lower bound on the makespan that allows for outputs which need no set-up. */
  bound(demand: SparseMatrix): number {
    return largest(this.timeLines(demand));
  }

  /** The makespan that a sweep is unlikely to improve on by much. */
  likelyBest(demand: SparseMatrix): number {
    const times = this.timeLines(demand);
    if (demand.count <= FEW_ENTRIES) return largest(times);
    const overrun = OVERRUN_PER_ENTRY[this.setup.switching] * largest(demand.value.subarray(0, demand.count));
    return Math.max(largest(times) * (1 + LEAST_GAIN), mean(times.subarray(0, this.setup.ports)) + overrun);
  }

  /** Whether a sweep may fill the frame best. Where most lines are busy, greedy circuits leave ports idle. */
  suitsFrame(demand: SparseMatrix): boolean {
    return demand.count <= FEW_ENTRIES || mean(this.timeLines(demand)) < this.setup.frameSlots / 2;
  }

  *schedules(demand: SparseMatrix): Generator<Plane[]> {
    const { sweep, setup } = this;
    const { ports, planes, reconfigSlots, switching } = setup;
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
      if (setup.isDraft) return;
    }
    // Greedy orders win by luck as well as by merit, so the published ones get their turn.
    this.published ??= (planes === 1 ? [less] : [less, lessLp, naiveSplit]).flatMap((split) =>
      (switching === 'per-input' ? [bff, list] : [list]).map((planner) =>
        splitThenPlan(split, planner, setup),
      ),
    );
    const pairs = demand.count <= MOST_ENTRIES_FOR_ALL_PAIRS ? this.published : this.published.slice(0, 1);
    for (const plan of pairs) yield plan(demand);
  }

  private timeLines(demand: SparseMatrix): Float64Array {
    const { ports, planes, reconfigSlots, switching } = this.setup;
    for (let line = 0; line < 2 * ports; line++) {
      const setups =
        line >= ports && switching === 'per-input' ? planes : Math.max(planes, demand.lineCount[line]);
      this.lineTimes[line] = Math.ceil((demand.lineSum[line] + reconfigSlots * setups) / planes);
    }
    return this.lineTimes;
  }
}
