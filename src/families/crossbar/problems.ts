// The Birkhoff-von Neumann systems as `heddle solve` and the library give them.
import { z } from 'zod';
import { parseProblem } from '../../contract/problem.js';
import { describeTable, MOST_TABLE_PORTS, whole, type TableAnswer } from '../../contract/slot-tables.js';
import { sum } from '../../kernels/arrays.js';
import { checkTerms } from '../../kernels/checker-slot-table.js';
import { InputError, requireSound } from '../../kernels/errors.js';
import { MAX_TABLE_SLOTS, type Rates } from '../../kernels/slot-table.js';
import { frameRates, roundRatesUp } from './policies/bvn-framed.js';
import { coverGreedily } from './policies/bvn-greedy.js';
import { pgpsSequence } from './policies/bvn-pgps.js';
import { decomposeRates, padRates, type WeightedMatching } from './policies/bvn.js';

const matrixOf = (entry: z.ZodNumber): z.ZodType<number[][]> =>
  z
    .array(z.array(entry))
    .min(1)
    .max(MOST_TABLE_PORTS)
    .refine((rows) => rows.every(({ length }) => length === rows.length), { error: 'must be square' });
const RATES = z.strictObject({ rates: matrixOf(whole), frameSlots: whole.min(1) });

export interface RatesQuestion {
  /** Whole cells in each frame, for each input and output. */
  rates: Rates;
  frameSlots: number;
}

/** Pads admissible rates, and writes them as at most N² - 2N + 2 weighted permutations. */
export function decompose(question: RatesQuestion): { padded: number[][]; terms: WeightedMatching[] } {
  const { rates, frameSlots } = parseProblem(RATES, question);
  const [padded, terms] = [padRates(rates, frameSlots), decomposeRates(rates, frameSlots)];
  requireSound([...checkTerms(terms, padded, true), ...checkTerms(terms, rates, false)]);
  return { padded, terms };
}

export function solvePgps(problem: unknown): { terms?: WeightedMatching[]; sequence: number[] } {
  const schema = RATES.partial().extend({
    weights: z.array(whole.min(1)).min(1).optional(),
    slots: whole
      .min(1)
      .max(2 ** 20)
      .optional(),
  });
  const { weights: given, slots, ...question } = parseProblem(schema, problem);
  if (given && Object.keys(question).length > 0)
    throw new InputError('give weights, or rates and frameSlots, not both');
  const terms = given ? undefined : decompose(question as RatesQuestion).terms;
  const weights = given ?? terms?.map(({ weight }) => weight) ?? [];
  return {
    ...(terms && { terms }),
    sequence: pgpsSequence(weights, slots ?? Math.min(sum(weights), 2 ** 20)),
  };
}

export function solveFramed(problem: unknown): TableAnswer {
  const schema = z.strictObject({
    rates: matrixOf(whole).optional(),
    shares: matrixOf(z.number().min(0).max(1)).optional(),
    frameSlots: whole.min(1).max(MAX_TABLE_SLOTS),
  });
  const { rates, shares, frameSlots } = parseProblem(schema, problem);
  const counts = rates ?? (shares && roundRatesUp(shares, frameSlots));
  if (!counts || (rates && shares)) throw new InputError('give either rates, in cells, or shares of a line');
  return describeTable(frameRates(counts, frameSlots), counts);
}

export function solveGreedy(problem: unknown): {
  terms: WeightedMatching[];
  totalWeight: number;
  speedupNeeded: number;
} {
  const { rates, frameSlots } = parseProblem(RATES, problem);
  const terms = coverGreedily(rates);
  requireSound(checkTerms(terms, rates, false));
  const totalWeight = sum(terms.map(({ weight }) => weight));
  return { terms, totalWeight, speedupNeeded: totalWeight / frameSlots };
}
