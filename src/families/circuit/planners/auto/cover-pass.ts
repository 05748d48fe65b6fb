import { atLeast, largest } from '../../../../kernels/arrays.js';
import type { Random } from '../../../../kernels/random.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Backlog } from './backlog.js';
import type { Draft } from './draft.js';

export interface Recipe {
  /** The configurations to aim for: at least the most entries in a line. */
  readonly count: number;
  /** The share of its spare time that a line may waste in one configuration. */
  readonly slackShare: number;
  /** What even the busiest line may waste in one configuration, in set-ups. */
  readonly allowance: number;
  /** Configurations are kept to this length where the count allows it. */
  readonly longestSlots: number;
  /** If given, each line's urgency is shaken by it, to reach covers that greed alone passes by. */
  readonly shake?: Random;
}

// Matching weights. Keeping the busiest line busy for a whole configuration is worth UNIT.
const UNIT = 2048;
const RELAXED_URGENCY = 0.05;
/** A line this far below the busiest, as a share of the configuration, is half as urgent. */
const HALF_URGENCY_SLACK = 0.25;
/** For a line that must finish an entry now if the count is to hold. */
const MUST_FINISH = 24 * UNIT;
/**
 * For an entry that nearly fills the configuration, once few can be cut: taking it shortens the later ones.
 * In a sparse demand a change of one pair moves many others, and their bonuses must not add up to much.
 */
const SNUG_FIT = { dense: UNIT, sparse: UNIT / 16 };
/** Bends the worth of a part-filled pair upwards, so that many slight gains cannot pay for one idle line. */
const BEND = 0.5;
const TOLERANCE = UNIT / 64;

/** An entry this little longer than a configuration stretches it: the sliver would cost a whole piece. */
const SLIVER_SHARE = 0.02;

/**
 * Covers a demand greedily in a given number of configurations. Each is as long as that count forces it to
 * be, or longer if no busy line would idle. Its matching serves the busiest lines best.
 */
export class CoverPass {
  /** The most that one configuration of the last pass added to the busiest line's time. */
  worstWasteSlots = 0;
  private readonly perLine: Float64Array;
  private readonly urgency: Float64Array;
  private readonly finishBonus: Float64Array;
  private readonly pieces: Int32Array;
  private longPlaces = new Int32Array(0);
  private busiestSum = 0;
  private mostEntries = 0;
  private snugFit = 0;

  constructor(
    private readonly backlog: Backlog,
    private readonly reconfigSlots: number,
  ) {
    this.perLine = new Float64Array(2 * backlog.ports);
    this.urgency = new Float64Array(2 * backlog.ports);
    this.finishBonus = new Float64Array(2 * backlog.ports);
    this.pieces = new Int32Array(2 * backlog.ports);
  }

  run(demand: SparseMatrix, recipe: Recipe, draft: Draft): void {
    const { backlog } = this;
    backlog.load(demand);
    draft.clear();
    this.longPlaces = atLeast(this.longPlaces, demand.count);
    this.worstWasteSlots = 0;
    this.snugFit = demand.count > 0.75 * demand.size ** 2 ? SNUG_FIT.dense : SNUG_FIT.sparse;
    this.measureLines();
    for (let countLeft = recipe.count; backlog.count > 0; countLeft--) {
      countLeft = Math.max(countLeft, this.mostEntries);
      const forced = this.forcedLength(countLeft);
      const hasChoice = countLeft > this.mostEntries;
      const offers = hasChoice ? backlog.largestCells(this.perLine) : undefined;
      const aim = offers ? Math.min(largest(offers), this.freeLength(offers, recipe)) : 0;
      this.weigh(Math.max(forced, aim), countLeft, recipe.shake);
      backlog.match(TOLERANCE);
      const wanted = Math.max(forced, this.freeLength(backlog.matchedCells, recipe));
      const slots = Math.min(wanted, largest(backlog.matchedCells));
      const sumIfNoWaste = this.busiestSum - slots;
      backlog.serve(slots, draft);
      this.measureLines();
      this.worstWasteSlots = Math.max(this.worstWasteSlots, this.busiestSum - sumIfNoWaste);
    }
    draft.trim(demand);
  }

  private measureLines(): void {
    const { lineSum, lineCount } = this.backlog;
    let busiestSum = 0;
    let mostEntries = 0;
    for (let line = 0; line < lineSum.length; line++) {
      if (lineSum[line] > busiestSum) busiestSum = lineSum[line];
      if (lineCount[line] > mostEntries) mostEntries = lineCount[line];
    }
    this.busiestSum = busiestSum;
    this.mostEntries = mostEntries;
  }

  /** The longest that wastes no more than the recipe lets any line, if each is offered so many cells. */
  private freeLength(offered: Float64Array, { slackShare, allowance, longestSlots }: Recipe): number {
    const { lineSum } = this.backlog;
    const { busiestSum } = this;
    let least = Infinity;
    let limit = Infinity;
    for (let line = 0; line < lineSum.length; line++) {
      const own = offered[line] + slackShare * (busiestSum - lineSum[line]);
      if (own < limit) limit = own;
      if (offered[line] < least && offered[line] > 0) least = offered[line];
    }
    // Lasting until the smallest offer ends keeps a pass from creeping when set-ups are nearly free.
    return Math.min(longestSlots, Math.max(least, Math.floor(limit + allowance * this.reconfigSlots)));
  }

  /** The least length at which no line's entries fall into more than `countLeft` pieces. */
  private forcedLength(countLeft: number): number {
    const { count, input, outputLine, cells, lineCount } = this.backlog;
    const { longPlaces } = this;
    let slots = Math.ceil(this.busiestSum / countLeft);
    let longCount = 0;
    for (let place = 0; place < count; place++) {
      if (cells[place] <= slots) continue;
      const isUncuttable =
        lineCount[input[place]] === countLeft || lineCount[outputLine[place]] === countLeft;
      if (isUncuttable) slots = cells[place];
      else longPlaces[longCount++] = place;
    }
    for (let before = 0; slots > before;) {
      before = slots;
      longCount = this.keepLongerThan(slots, longCount);
      if (longCount > 0) slots = this.relieveCrowdedLines(slots, longCount, countLeft);
    }
    const reach = slots * (1 + SLIVER_SHARE);
    for (let index = 0; index < longCount; index++) {
      if (cells[longPlaces[index]] <= reach) slots = Math.max(slots, cells[longPlaces[index]]);
    }
    return slots;
  }

  private keepLongerThan(slots: number, longCount: number): number {
    const { longPlaces } = this;
    const { cells } = this.backlog;
    let kept = 0;
    for (let index = 0; index < longCount; index++) {
      if (cells[longPlaces[index]] > slots) longPlaces[kept++] = longPlaces[index];
    }
    return kept;
  }

  /** The least length that saves a piece on every line with too many; `slots` if there is no such line. */
  private relieveCrowdedLines(slots: number, longCount: number, countLeft: number): number {
    const { input, outputLine, cells, lineCount } = this.backlog;
    const { longPlaces, pieces } = this;
    const relief = this.perLine.fill(Infinity);
    pieces.set(lineCount);
    for (let index = 0; index < longCount; index++) {
      const place = longPlaces[index];
      const cuts = Math.ceil(cells[place] / slots) - 1;
      const oneCutFewer = Math.ceil(cells[place] / cuts);
      pieces[input[place]] += cuts;
      pieces[outputLine[place]] += cuts;
      if (oneCutFewer < relief[input[place]]) relief[input[place]] = oneCutFewer;
      if (oneCutFewer < relief[outputLine[place]]) relief[outputLine[place]] = oneCutFewer;
    }
    let needed = slots;
    for (let line = 0; line < pieces.length; line++) {
      if (pieces[line] > countLeft && relief[line] > needed) needed = relief[line];
    }
    return needed;
  }

  private weigh(slots: number, countLeft: number, shake: Random | undefined): void {
    const { ports, count, input, outputLine, cell, cells, lineSum, lineCount } = this.backlog;
    const { weights, rowHints } = this.backlog.assignment;
    const { urgency, finishBonus, busiestSum, mostEntries, reconfigSlots } = this;
    const halfSlack = HALF_URGENCY_SLACK * (slots + reconfigSlots);
    const setupWorth = (UNIT * reconfigSlots) / (slots + reconfigSlots);
    for (let line = 0; line < 2 * ports; line++) {
      urgency[line] = UNIT * (RELAXED_URGENCY + halfSlack / (halfSlack + busiestSum - lineSum[line]));
      if (shake) urgency[line] *= shake.unit();
      const behind = 1 + mostEntries - lineCount[line];
      finishBonus[line] = lineCount[line] === countLeft ? MUST_FINISH : setupWorth / (behind * behind);
    }
    for (let row = 0; row < ports; row++) rowHints[row] = urgency[row] + finishBonus[row];
    const perCell = 1 / slots;
    const snugFit = 4 * countLeft < 5 * mostEntries ? this.snugFit : 0;
    for (let place = 0; place < count; place++) {
      const from = input[place];
      const to = outputLine[place];
      const whenFull = urgency[from] + urgency[to];
      if (cells[place] > slots) {
        weights[cell[place]] = whenFull + snugFit;
        continue;
      }
      const fill = cells[place] * perCell;
      const fillToThe4th = fill * fill * (fill * fill);
      const snug = snugFit * fillToThe4th * fillToThe4th;
      weights[cell[place]] =
        1 + whenFull * fill * (1 + BEND * (1 - fill)) + snug + finishBonus[from] + finishBonus[to];
    }
  }
}
