// The Birkhoff-von Neumann systems as `heddle solve` and the library give them.
import { z } from 'zod';
import { sum } from '../../kernels/arrays.js';
import { InputError, UnmetError } from '../../kernels/errors.js';
import { toMatching } from '../multistage/library.js';
import { parseProblem } from '../../contract/problem.js';
import { checkTable, checkTerms } from './checker-tables.js';
import { delayBound, frameRates, roundRatesUp } from './policies/bvn-framed.js';
import { coverGreedily } from './policies/bvn-greedy.js';
import { pgpsSequence } from './policies/bvn-pgps.js';
import { decomposeRates, padRates, type Rates, type WeightedMatching } from './policies/bvn.js';
import { SlotTable } from './policies/slepian-duguid.js';
import { MAX_TABLE_SLOTS } from './reservations.js';

const MOST_PORTS = 128;
const whole = z
  .int()
  .min(0)
  .max(2 ** 24);
const matrixOf = (entry: z.ZodNumber): z.ZodType<number[][]> =>
  z
    .array(z.array(entry))
    .min(1)
    .max(MOST_PORTS)
    .refine((rows) => rows.every(({ length }) => length === rows.length), { error: 'must be square' });
const RATES = z.strictObject({ rates: matrixOf(whole), frameSlots: whole.min(1) });

function requireSound(violations: readonly string[]): void {
  if (violations.length > 0) throw new UnmetError(`the result failed its check: ${violations[0]}`);
}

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

export function solvePgps(problem: unknown): unknown {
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

function describeTable(table: SlotTable, rates: Rates): Record<string, unknown> {
  const rows = table.rows();
  requireSound(checkTable(rows, rates));
  const paull = rates.map((row, input) => row.map((_, output) => table.slotsOf(input, output)));
  const delayBoundSlots = paull.map((row) =>
    row.map((slots) => (slots.length > 0 ? delayBound(slots, table.slots, 1) : null)),
  );
  return { counts: rates, slotTable: rows, paull, delayBoundSlots };
}

export function solveFramed(problem: unknown): unknown {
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

export function solveGreedy(problem: unknown): unknown {
  const { rates, frameSlots } = parseProblem(RATES, problem);
  const terms = coverGreedily(rates);
  requireSound(checkTerms(terms, rates, false));
  const totalWeight = sum(terms.map(({ weight }) => weight));
  return { terms, totalWeight, speedupNeeded: totalWeight / frameSlots };
}

export function solveAddition(problem: unknown): unknown {
  const schema = z.strictObject({
    slotTable: z.array(z.array(z.int().nullable()).min(1).max(MOST_PORTS)).min(1).max(MAX_TABLE_SLOTS),
    add: z.tuple([whole, whole]),
  });
  const { slotTable, add } = parseProblem(schema, problem);
  const ports = slotTable[0].length;
  if (Math.max(...add) >= ports) throw new InputError(`add must name ports below ${ports}`);
  const table = SlotTable.of(slotTable.map((outputs) => toMatching(outputs, ports)));
  const counts = slotTable[0].map((_, input) =>
    slotTable[0].map((_each, output) => table.slotsOf(input, output).length),
  );
  counts[add[0]][add[1]]++;
  return { ...table.add(...add), ...describeTable(table, counts) };
}
