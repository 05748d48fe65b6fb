import { sum } from '../../../kernels/arrays.js';
import { UnmetError } from '../../../kernels/errors.js';
import { ceilTimes, parseRatio } from '../../../kernels/ratio.js';
import { SlotTable, type Rates } from '../../../kernels/slot-table.js';
import { pgpsSequence } from './bvn-pgps.js';
import { decomposeRates } from './bvn.js';

/** One frame of the PGPS order, less the padding. Each pair keeps an evenly spread part of its slots. */
export function frameRates(
  rates: Rates,
  frameSlots: number,
  cover = decomposeRates(rates, frameSlots),
): SlotTable {
  const needed = sum(cover.map(({ weight }) => weight));
  if (needed > frameSlots)
    throw new UnmetError(
      `the matchings need ${needed} slots of ${frameSlots}, a speedup of ${(needed / frameSlots).toFixed(3)}`,
    );
  const terms =
    needed < frameSlots ? [...cover, { weight: frameSlots - needed, outputs: rates.map(() => -1) }] : cover;
  const [padded, credit] = [0, 1].map(() => rates.map((row) => row.map(() => 0)));
  for (const { weight, outputs } of cover)
    outputs.forEach((output, input) => output >= 0 && (padded[input][output] += weight));
  const sequence = pgpsSequence(
    terms.map(({ weight }) => weight),
    frameSlots,
  );
  return SlotTable.of(
    sequence.map((term) =>
      terms[term].outputs.map((output, input) => {
        if (output < 0 || (credit[input][output] += rates[input][output]) < padded[input][output]) return -1;
        credit[input][output] -= padded[input][output];
        return output;
      }),
    ),
  );
}

/** Shares of a line, from 0 to 1, as whole cells. With port loads up to 1 - 1/m they fit a frame of m × ports. */
export function roundRatesUp(shares: Rates, frameSlots: number): number[][] {
  const exact = (share: number): { numerator: number; denominator: number } =>
    parseRatio(share.toFixed(9)) ?? { numerator: 0, denominator: 1 };
  return shares.map((row) => row.map((share) => ceilTimes(frameSlots, exact(share))));
}
