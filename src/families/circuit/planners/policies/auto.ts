import type { Configuration, Plane } from '../../../../contract/schedule.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { cutAt, cutToDepth, depthOf, makespanOf } from '../../timeline.js';
import { Backlog } from '../auto/backlog.js';
import { Compaction } from '../auto/compaction.js';
import { CoverSearch } from '../auto/cover-search.js';
import { FrameSearch } from '../auto/frame-search.js';
import { PlanePacking } from '../auto/plane-packing.js';
import { PortSweeps } from '../auto/port-sweeps.js';
import type { FabricPolicy, PlanFabric, Setup } from '../policy.js';
import { Remainder } from '../remainder.js';
import { solstice } from './solstice.js';
import { spectra } from './spectra.js';

export const auto: FabricPolicy = {
  kind: 'fabric',
  id: 'auto',
  summary: "Heddle's own planner: fast and near the lower bound on any demand and any fabric",
  guarantee: 'none proven; in the daemon, a proven planner stands behind it',
  source: 'Heddle; see docs/auto.md',
  create(setup) {
    const planner = new AutoPlanner(setup);
    return (demand) => planner.plan(demand);
  },
};

/** Peeling with no waste takes at least about this many configurations for each entry of the fullest line. */
const PEELS_PER_ENTRY = 3;
const MOST_ENTRIES_TO_PEEL = 2 ** 16;
/** With few entries there are few configurations, and how they happen to divide among the planes decides. */
const MOST_ENTRIES_TO_DEAL = 256;

/** Chooses among the constructions in `../auto`. docs/auto.md gives the reasoning. */
class AutoPlanner {
  private readonly packing: PlanePacking;
  private readonly covers: CoverSearch;
  private readonly frames: FrameSearch;
  private readonly sweeps: PortSweeps;
  private readonly compaction: Compaction | undefined;
  private readonly remainder: Remainder;
  private peel: ((demand: SparseMatrix) => Plane) | undefined;
  private deal: PlanFabric | undefined;

  constructor(private readonly setup: Setup) {
    const backlog = new Backlog(setup.ports);
    this.packing = new PlanePacking(setup);
    this.covers = new CoverSearch(setup, backlog, this.packing);
    this.frames = new FrameSearch(setup, backlog, this.covers);
    this.sweeps = new PortSweeps(setup);
    this.compaction = setup.switching === 'simultaneous' ? undefined : new Compaction(setup);
    this.remainder = new Remainder(setup.ports);
  }

  plan(demand: SparseMatrix): Plane[] {
    const { frameSlots, planes } = this.setup;
    if (demand.count === 0) return Array.from({ length: planes }, () => ({ configurations: [] }));
    if (this.sweeps.bound(demand) > frameSlots) return this.fillFrame(demand, []);
    const cover = this.cover(demand);
    return this.lengthOf(cover) <= frameSlots ? cover : this.fillFrame(demand, [cover]);
  }

  /** The shortest cover found, or with a frame the first that fits it. */
  private cover(demand: SparseMatrix): Plane[] {
    const { frameSlots, reconfigSlots, planes } = this.setup;
    const goodEnough = frameSlots === Infinity ? 0 : frameSlots;
    let best = this.forFabric(demand, this.packing.pack(this.covers.cover(demand, goodEnough), demand));
    let shortest = this.lengthOf(best);
    const consider = (candidate: Plane[]): void => {
      const length = this.lengthOf(candidate);
      if (length < shortest) [best, shortest] = [candidate, length];
    };

    const likelyPeeled = demand.largestLineSum + reconfigSlots * PEELS_PER_ENTRY * demand.largestLineCount;
    if (
      planes === 1 &&
      !this.setup.isDraft &&
      demand.count <= MOST_ENTRIES_TO_PEEL &&
      shortest > Math.max(goodEnough, likelyPeeled)
    ) {
      consider([(this.peel ??= solstice.create(this.setup))(demand)]);
    }
    if (planes > 1 && !this.setup.isDraft && demand.count <= MOST_ENTRIES_TO_DEAL && shortest > goodEnough)
      consider((this.deal ??= spectra.create(this.setup))(demand));
    if (!this.compaction) return best;
    const enough = Math.max(goodEnough, this.sweeps.likelyBest(demand));
    if (shortest <= enough) return best;
    for (const candidate of this.sweeps.schedules(demand)) {
      consider(candidate);
      if (shortest <= enough) break;
    }
    return best;
  }

  /** `others` are schedules that overrun the frame, but may serve most when cut. */
  private fillFrame(demand: SparseMatrix, others: Plane[][]): Plane[] {
    const { ports, frameSlots, reconfigSlots, tableDepth } = this.setup;
    const filled = this.forFabric(demand, this.frames.fill(demand));
    if (this.compaction && this.sweeps.suitsFrame(demand)) others.push(...this.sweeps.schedules(demand));
    if (others.length === 0) return filled;
    const candidates = [filled, ...others].map((planes) =>
      planes.map((plane) => cutToDepth(cutAt(plane, frameSlots, reconfigSlots), tableDepth, ports)),
    );
    const unserved = candidates.map((planes) => this.remainder.after(demand, planes).total);
    return candidates[unserved.indexOf(Math.min(...unserved))];
  }

  private forFabric(demand: SparseMatrix, planes: { configurations: Configuration[] }[]): Plane[] {
    return this.compaction?.compact(demand, planes) ?? planes;
  }

  /** The makespan, or Infinity if the table cannot hold the schedule. */
  private lengthOf(planes: readonly Plane[]): number {
    const { ports, reconfigSlots, tableDepth } = this.setup;
    const overflows = tableDepth < Infinity && planes.some((plane) => depthOf(plane, ports) > tableDepth);
    return overflows ? Infinity : makespanOf(planes, reconfigSlots);
  }
}
