import { Random } from '../../../../kernels/random.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Setup } from '../policy.js';
import type { Backlog } from './backlog.js';
import { CoverPass, type Recipe } from './cover-pass.js';
import { Draft } from './draft.js';
import type { PlanePacking } from './plane-packing.js';

/** A cover this far above its bound earns one unit of work. The budget grows with the cube of the gap. */
const GAP_FOR_ONE_UNIT = 0.06;
const LEAST_WORK = 0.75;
const MOST_WORK = 16;
/** If one configuration wastes this many set-ups, more configurations should pay, whatever the size. */
const WASTE_WORTH_A_RETRY = 2;
const GAP_WORTH_A_RETRY = 0.008;
const MOST_RETRIES = 3;
/** Nothing is worth another pass once the cover is this near its bound. */
const NEGLIGIBLE_GAP = 0.002;
/** While a line's data takes at most this many times its set-ups, start from the fewest configurations. */
const DATA_TO_SETUP_FOR_FEWEST = 16;

const SHAKEN_PASSES = 16;

const STYLES = [
  { slackShare: 1, allowance: 0 },
  { slackShare: 0.5, allowance: 0.25 },
  { slackShare: 0.25, allowance: 0.5 },
  { slackShare: 1, allowance: 1 },
];

/** Runs cover passes with different recipes and keeps the best, for as long as that is likely to pay. */
export class CoverSearch {
  private readonly pass: CoverPass;
  private best: Draft;
  private trial: Draft;

  constructor(
    private readonly setup: Setup,
    private readonly backlog: Backlog,
    private readonly packing: PlanePacking,
  ) {
    this.pass = new CoverPass(backlog, setup.reconfigSlots);
    this.best = new Draft(setup.ports);
    this.trial = new Draft(setup.ports);
  }

  /** The draft stays valid until the next call. The search stops early at a makespan of `goodEnough`. */
  cover(demand: SparseMatrix, goodEnough: number): Draft {
    const { pass, packing, backlog } = this;
    const { reconfigSlots, planes, isDraft } = this.setup;
    // All ports stop together, so the busiest line also waits for the set-ups of the line with most entries.
    const bound = demand.largestLineSum + reconfigSlots * Math.max(demand.largestLineCount, planes);
    const recipes = this.recipes(demand, Math.ceil(bound / planes) - reconfigSlots);
    let shortest = Infinity;
    backlog.work = 0;
    for (let next = recipes.next(), retries = 0; !next.done; retries++) {
      pass.run(demand, next.value, this.trial);
      const makespan = packing.makespan(this.trial);
      const improved = makespan < shortest;
      if (improved) [shortest, this.best, this.trial] = [makespan, this.trial, this.best];
      if (isDraft || shortest <= Math.max(goodEnough, (bound / planes) * (1 + NEGLIGIBLE_GAP))) break;

      const gap = this.best.duration(reconfigSlots) / bound - 1;
      const budget = Math.min(MOST_WORK, Math.max(LEAST_WORK, (gap / GAP_FOR_ONE_UNIT) ** 3));
      const isWasteful =
        gap > GAP_WORTH_A_RETRY && pass.worstWasteSlots > WASTE_WORTH_A_RETRY * reconfigSlots;
      if (backlog.work >= budget && !(isWasteful && retries < MOST_RETRIES)) break;
      next = recipes.next(improved);
    }
    return this.best;
  }

  /** A pattern search on the count, then other styles and shaken passes near the best. Is told what improved. */
  private *recipes(demand: SparseMatrix, longestSlots: number): Generator<Recipe, void, boolean> {
    const { reconfigSlots, planes, tableDepth } = this.setup;
    const fewest = Math.max(demand.largestLineCount, planes);
    // Cuts between planes need table entries too.
    const most = Math.max(fewest, planes * tableDepth - (planes - 1));
    const dataToSetup = demand.largestLineSum / (Math.max(1, reconfigSlots) * fewest);
    let best = Math.min(
      most,
      Math.round(fewest * Math.max(1, Math.cbrt(dataToSetup / DATA_TO_SETUP_FOR_FEWEST))),
    );
    const tried = new Set([best]);
    yield { count: best, longestSlots, ...STYLES[0] };

    const wastedSetups = (this.best.duration(0) - demand.largestLineSum) / Math.max(1, reconfigSlots);
    for (let step = Math.max(1, Math.round(Math.min(wastedSetups / 3, best / 2))); step >= 1;) {
      const before = best;
      for (const count of [best + step, best - step]) {
        if (count < fewest || count > most || tried.has(count) || best !== before) continue;
        tried.add(count);
        if (yield { count, longestSlots, ...STYLES[0] }) best = count;
      }
      if (best === before) step >>= 1;
    }
    for (const count of [best, best + 1, best - 1, best + 2].filter(
      (each) => each >= fewest && each <= most,
    )) {
      for (const style of STYLES.slice(tried.has(count) ? 1 : 0)) yield { count, longestSlots, ...style };
    }
    const shake = new Random(1);
    for (let round = 0; round < SHAKEN_PASSES; round++) {
      yield { count: Math.max(fewest, best - (round % 2)), longestSlots, shake, ...STYLES[0] };
    }
  }
}
