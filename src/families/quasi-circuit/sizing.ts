import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { InputError } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { risk, splitting } from './part.js';
import { benesCapacities, benesLevels } from './policies/qc-benes.js';
import { highestUtilisation, measuredBound, mostFlows, overflowBound } from './policies/qc-lossy.js';
import type { ElementKind } from './policies/qc-switch.js';

/** Speeds are in cells read and written in a frame. */
export function elementCost(
  kind: ElementKind,
  ports: number,
  cells: number,
): Record<'memories' | 'memoryCells' | 'memorySpeed', number> {
  return {
    'shared-memory': { memories: 1, memoryCells: 2 * ports * cells, memorySpeed: 2 * ports * cells },
    crosspoint: { memories: ports ** 2, memoryCells: cells, memorySpeed: 2 * cells },
    'load-balanced': { memories: ports, memoryCells: 2 * ports * cells, memorySpeed: 2 * cells },
    'input-buffered': { memories: ports, memoryCells: 2 * cells, memorySpeed: 2 * cells },
  }[kind];
}

const benesQuestion = z.strictObject({
  ports: integer(2, MAX_PORTS),
  lineRateGbps: z.number().gt(0).max(1e5),
  frameMicroseconds: z.number().gt(0).max(6e7),
  cellBytes: integer(1, 2 ** 20),
  splitting,
  resequence: z.boolean().default(true),
});
export type QuasiBenesQuestion = z.input<typeof benesQuestion>;

export interface QuasiBenesDesign {
  /** Cells a frame, from the outer links to the innermost. */
  capacities: number[];
  speedup: number;
  stages: number;
  elements: number;
  /** Of the element that is worst off, with two outer links and two innermost. */
  memoryGbps: number;
  /** Whole frames; a packet may take one more. */
  delayMicroseconds: number;
  loadBalancedDelayMicroseconds: number;
}

export function sizeQuasiBenes(question: QuasiBenesQuestion): QuasiBenesDesign {
  const { ports, lineRateGbps, frameMicroseconds, cellBytes, ...choices } = parseProblem(
    benesQuestion,
    question,
  );
  const cells = Math.floor(Math.round(1000 * lineRateGbps * frameMicroseconds) / (8 * cellBytes));
  if (cells < 1) throw new InputError('frameMicroseconds is too short to hold one cell');
  const capacities = benesCapacities(ports, cells, choices.splitting);
  const stages = 2 * benesLevels(ports) - 1;
  const speedup = Math.max(...capacities) / cells;
  return {
    capacities,
    speedup,
    stages,
    elements: (stages * ports) / 2,
    memoryGbps: 2 * lineRateGbps * (1 + speedup),
    delayMicroseconds: (stages + Number(choices.resequence)) * frameMicroseconds,
    loadBalancedDelayMicroseconds: (2 * ports - 1) * frameMicroseconds,
  };
}

const amount = z.number().min(1e-6).max(1e15);
const lossyQuestion = z.strictObject({
  capacity: amount,
  peak: amount,
  mean: amount.optional(),
  risk,
  utilisation: z.number().min(0).optional(),
});
export type OverbookingQuestion = z.input<typeof lossyQuestion>;

export interface Overbooking {
  losslessFlows: number;
  /** With only the link's load measured. */
  highestUtilisation: number;
  /** With a `mean`. */
  flows?: number;
  gain?: number | null;
  bound?: number;
  /** With a `utilisation`. */
  measuredBound?: number;
}

/** How far a link can be overbooked. The three amounts are for one frame, in any one unit. */
export function sizeOverbooking(question: OverbookingQuestion): Overbooking {
  const { capacity, peak, mean, risk: most, utilisation } = parseProblem(lossyQuestion, question);
  if (mean !== undefined && mean > peak)
    throw new InputError(`mean must be at most the peak, ${peak}, not ${mean}`);
  if (capacity / (mean ?? peak) > 2 ** 50) throw new InputError('capacity must hold at most 2^50 flows');
  const losslessFlows = Math.floor(capacity / peak);
  const answer = {
    losslessFlows,
    highestUtilisation: highestUtilisation(capacity, peak, most),
    ...(utilisation !== undefined && { measuredBound: measuredBound(utilisation, capacity, peak) }),
  };
  if (mean === undefined) return answer;
  const flows = mostFlows({ peak, mean }, capacity, most);
  return {
    ...answer,
    flows,
    gain: losslessFlows > 0 ? flows / losslessFlows : null,
    bound: overflowBound([{ peak, mean, count: flows }], capacity),
  };
}
