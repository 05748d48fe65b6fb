import type { Switching } from '../../../contract/schedule.js';
import { InputError, requireInteger } from '../../../kernels/errors.js';
import { MAX_LINE_SUM, MAX_PORTS } from '../../../kernels/matrix.js';
import { ceilTimes, ratio, requireRatio, toNumber, type Ratio } from '../../../kernels/ratio.js';
import { findPolicy, runsOn } from '../planners/algorithms.js';
import {
  countRange,
  hasFreeCount,
  minShares,
  pairedPorts,
  PROVEN_PLANNERS,
  qlefShares,
  worstCase,
  type ProvenPlanner,
} from '../planners/bounds.js';
import { MAX_RECONFIG_SLOTS, toSetup } from '../planners/planner.js';

/** Slots here are line slots: the time of one cell at the line rate. Give `batchSlots` or `speedup`. */
export interface FrameQuestion {
  ports: number;
  reconfigSlots: number;
  /** T. Asks for the least speedup. */
  batchSlots?: number | undefined;
  /** Asks for the least batch. */
  speedup?: number | string | undefined;
  /** H/T: the batches allowed for planning. Default 1. */
  planningBatches?: number | undefined;
  /** Default `simultaneous`, which rules out `list` and `bff`. */
  switching?: Switching | undefined;
}

export interface FrameDesign {
  algorithm: ProvenPlanner;
  batchSlots: number;
  /** K and W in the worst case, with every rounding included. */
  configurations: number;
  dataSlots: number;
  /** W / (T − δK). */
  speedup: number;
  /** What the paper's formula gives for this batch. It ignores rounding, and for `min` it is loose. */
  publishedSpeedup: number;
  /** 2T + H behind an ideal output-queued switch. */
  lagSlots: number;
  inputCells: number;
  outputCells: number;
}

export interface FrameAnswer {
  /** Best first. */
  designs: FrameDesign[];
  infeasible: { algorithm: ProvenPlanner; reason: string }[];
}

interface Fabric {
  readonly ports: number;
  readonly reconfigSlots: number;
}

/** What each proven planner needs in order to carry every admissible demand. */
export function sizeFrame(question: FrameQuestion): FrameAnswer {
  const ports = requireInteger('ports', question.ports, 1, MAX_PORTS);
  const reconfigSlots = requireInteger('reconfigSlots', question.reconfigSlots, 1, MAX_RECONFIG_SLOTS);
  const planningBatches = requireInteger('planningBatches', question.planningBatches ?? 1, 0, 1024);
  const { switching, batchSlots } = toSetup(question);
  if ((batchSlots === undefined) === (question.speedup === undefined)) {
    throw new InputError('give either a batch length or a speedup');
  }
  const speedup = requireRatio('speedup', question.speedup ?? 1);
  const fabric = { ports, reconfigSlots };

  const answer: FrameAnswer = { designs: [], infeasible: [] };
  for (const algorithm of PROVEN_PLANNERS.filter((id) => runsOn(findPolicy(id), switching))) {
    const found = batchSlots
      ? leastSpeedup(algorithm, fabric, batchSlots)
      : leastBatch(algorithm, fabric, speedup);
    if (typeof found === 'string') answer.infeasible.push({ algorithm, reason: found });
    else answer.designs.push(design(algorithm, fabric, found, planningBatches));
  }
  answer.designs.sort((a, b) => a.batchSlots - b.batchSlots || a.speedup - b.speedup);
  return answer;
}

interface Choice {
  readonly batchSlots: number;
  readonly count: number;
}

export function design(
  id: ProvenPlanner,
  fabric: Fabric,
  choice: Choice,
  planningBatches: number,
): FrameDesign {
  const { batchSlots } = choice;
  const lagSlots = (2 + planningBatches) * batchSlots;
  return {
    algorithm: id,
    batchSlots,
    ...worstCase(id, fabric.ports, batchSlots, choice.count),
    speedup: speedupOf(id, fabric, choice),
    publishedSpeedup: published(id, fabric, batchSlots).speedup,
    lagSlots,
    inputCells: lagSlots,
    outputCells: 2 * batchSlots,
  };
}

function speedupOf(
  id: ProvenPlanner,
  { ports, reconfigSlots }: Fabric,
  { batchSlots, count }: Choice,
): number {
  const { configurations, dataSlots } = worstCase(id, ports, batchSlots, count);
  return dataSlots / Math.max(0, batchSlots - reconfigSlots * configurations);
}

function countsOf(id: ProvenPlanner, ports: number): { least: number; most: number } {
  if (hasFreeCount(id)) return countRange(id, ports);
  const { configurations } = worstCase(id, ports, 1);
  return { least: configurations, most: configurations };
}

function leastSpeedup(id: ProvenPlanner, fabric: Fabric, batchSlots: number): Choice | string {
  const { least, most } = countsOf(id, fabric.ports);
  if (batchSlots <= fabric.reconfigSlots * least) {
    return `its ${least} set-ups need a batch of over ${fabric.reconfigSlots * least} slots`;
  }
  let best = { count: least, speedup: Infinity };
  // W is never under T, so once the set-ups alone cost more than the best, no larger K can win.
  for (
    let count = least;
    count <= most && 1 - (fabric.reconfigSlots * count) / batchSlots > 1 / best.speedup;
    count++
  ) {
    const speedup = speedupOf(id, fabric, { batchSlots, count });
    if (speedup < best.speedup) best = { count, speedup };
  }
  return { batchSlots, count: best.count };
}

function leastBatch(id: ProvenPlanner, fabric: Fabric, speedup: Ratio): Choice | string {
  const { ports, reconfigSlots } = fabric;
  const { least, most } = countsOf(id, ports);
  const given = toNumber(speedup);
  let best = { batchSlots: MAX_LINE_SUM + 1, count: 0 };
  // The continuous optimum is a good first bound, which spares most counts their search.
  const firstGuess = Math.min(
    most,
    Math.max(least, Math.round(ports + (2 * ports) / Math.max(given - 1, 1e-9))),
  );
  for (let next = least - 1; next <= most; next++) {
    const count = next < least ? firstGuess : next;
    const margin = given - scheduleSpeedup(id, ports, count);
    if (margin <= 0) continue;
    // Rounding makes feasibility come and go as T grows. W never falls, though, so from a T that is too
    // short, the time that its own W needs never overshoots the least feasible one.
    let batchSlots = Math.max(
      reconfigSlots * count + 1,
      Math.floor((count * (reconfigSlots * given - 1)) / margin),
    );
    while (batchSlots < best.batchSlots) {
      const { dataSlots } = worstCase(id, ports, batchSlots, count);
      const needed =
        reconfigSlots * count + ceilTimes(dataSlots, ratio(speedup.denominator, speedup.numerator));
      if (needed <= batchSlots) best = { batchSlots, count };
      else batchSlots = Math.max(needed, Math.floor(batchSlots * (1 + 1e-7)));
    }
  }
  if (best.count > 0) return best;
  return `it needs a speedup of over ${Number(scheduleSpeedup(id, ports, most).toFixed(4))}`;
}

/** W/T before rounding: the speedup needed if set-ups took no time. */
export function scheduleSpeedup(id: ProvenPlanner, ports: number, count = 0): number {
  if (id === 'min' || id === 'qlef') {
    return (id === 'min' ? minShares : qlefShares)(ports).reduce((total, share) => total + 1 / share, 0);
  }
  if (!hasFreeCount(id)) return id === 'exact' ? 1 : 2;
  const paired = pairedPorts(id, ports);
  return 1 + ((id === 'srf' ? 0.75 : 1) * paired) / (count - paired);
}

/** The papers' own figures: K, the speedup if set-ups took no time, and the speedup for a batch. */
export function published(
  id: ProvenPlanner,
  { ports, reconfigSlots }: Fabric,
  batchSlots: number,
): { configurations: number; leastSpeedup: number; speedup: number } {
  const paired = pairedPorts(id, ports);
  let count = countsOf(id, ports).least;
  if (id === 'adaptive') count = Math.max(count, Math.sqrt((ports * batchSlots) / reconfigSlots));
  if (id === 'srf') {
    const root = Math.sqrt(Math.max(0, (12 * paired * batchSlots) / reconfigSlots - 3 * paired ** 2));
    count = Math.max(count, (paired + root) / 4);
  }
  const least = id === 'min' ? 4 * (4 + Math.log2(ports)) : scheduleSpeedup(id, ports, count);
  const speedup = (least * batchSlots) / Math.max(0, batchSlots - reconfigSlots * count);
  return { configurations: Math.floor(count), leastSpeedup: least, speedup };
}
