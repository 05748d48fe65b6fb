import { z } from 'zod';
import { parseProblem } from '../../contract/problem.js';
import { sum } from '../../kernels/arrays.js';
import { InputError } from '../../kernels/errors.js';
import { CONVERSION, conversionOf, MOST_WAVELENGTHS, type Conversion } from './conversion.js';

/** Rates are rounded to this many parts of a channel, which keeps every flow a whole number below 2^53. */
const PARTS = 1e9;

const QUESTION = z.strictObject({
  conversion: CONVERSION,
  /** By input fibre, wavelength and output fibre, in packets a slot. */
  rates: z
    .array(
      z
        .array(z.array(z.number().min(0).max(2)).min(1).max(256))
        .min(1)
        .max(MOST_WAVELENGTHS),
    )
    .min(1)
    .max(256),
});
export type AdmissibilityQuestion = z.input<typeof QUESTION>;

export interface Admissibility {
  admissible: boolean;
  /** The largest rate over capacity, and where it is found. */
  utilisation: number;
  bottleneck:
    { input: number; wavelength: number } | { output: number; wavelengths: number[]; channels: number[] };
}

/** Sends each supply to channels of equal capacity. Returns the source's side of a least cut: empty if all got through. */
function blockedSet({ reach, sources }: Conversion, supply: number[], capacity: number): number[] {
  const room = supply.map(() => capacity);
  const flow = supply.map(() => supply.map(() => 0));
  for (;;) {
    // Each wavelength that is reached remembers the one before it, and the channel that they share.
    const via = new Map<number, [number, number] | undefined>(
      supply.flatMap((left, from) => (left > 0 ? [[from, undefined]] : [])),
    );
    let path: [number, number][] | undefined;
    for (const from of via.keys()) {
      const free = reach[from].find((to) => room[to] > 0);
      if (free !== undefined) {
        path = [[from, free]];
        break;
      }
      for (const to of reach[from])
        for (const other of sources[to])
          if (flow[other][to] > 0 && !via.has(other)) via.set(other, [from, to]);
    }
    if (!path) return [...via.keys()].sort((a, b) => a - b);
    for (let step = via.get(path[0][0]); step; step = via.get(step[0])) path.push(step);
    const [start, end] = [path[path.length - 1][0], path[0][1]];
    const undone = path.slice(1).map(([, to], index) => [path[index][0], to]);
    const amount = Math.min(supply[start], room[end], ...undone.map(([from, to]) => flow[from][to]));
    for (const [from, to] of path) flow[from][to] += amount;
    for (const [from, to] of undone) flow[from][to] -= amount;
    supply[start] -= amount;
    room[end] -= amount;
  }
}

export function reachOfSet({ reach }: Conversion, set: readonly number[]): number[] {
  return [...new Set(set.flatMap((from) => reach[from]))].sort((a, b) => a - b);
}

/** The set with most rate for each channel that it reaches. Each cut gives a denser set, until none is left. */
export function densestSet(
  conversion: Conversion,
  rates: number[],
): { wavelengths: number[]; channels: number[]; share: number } {
  for (let wavelengths = rates.map((_, each) => each); ;) {
    const channels = reachOfSet(conversion, wavelengths);
    const rate = sum(wavelengths.map((each) => rates[each]));
    const denser = blockedSet(
      conversion,
      rates.map((each) => each * channels.length),
      rate,
    );
    if (denser.length === 0) return { wavelengths, channels, share: rate / channels.length };
    wavelengths = denser;
  }
}

/** Whether any scheduler could carry these rates through a switch with limited conversion. */
export function checkWdmRates(question: AdmissibilityQuestion): Admissibility {
  const { conversion: given, rates } = parseProblem(QUESTION, question);
  const [wavelengths, outputs] = [rates[0].length, rates[0][0].length];
  if (rates.some((fibre) => fibre.length !== wavelengths || fibre.some(({ length }) => length !== outputs)))
    throw new InputError(`rates: every input must have ${wavelengths} wavelengths of ${outputs} outputs`);
  const conversion = conversionOf(wavelengths, given);
  const parts = (list: number[]): number => sum(list.map((rate) => Math.round(rate * PARTS)));
  let utilisation = 0;
  let bottleneck: Admissibility['bottleneck'] = { input: 0, wavelength: 0 };
  for (const [input, fibre] of rates.entries()) {
    for (const [wavelength, row] of fibre.entries())
      if (parts(row) / PARTS > utilisation)
        [utilisation, bottleneck] = [parts(row) / PARTS, { input, wavelength }];
  }
  for (let output = 0; output < outputs; output++) {
    const { share, ...sets } = densestSet(
      conversion,
      rates[0].map((_, each) => parts(rates.map((fibre) => fibre[each][output]))),
    );
    if (share / PARTS > utilisation) [utilisation, bottleneck] = [share / PARTS, { output, ...sets }];
  }
  return { admissible: utilisation < 1, utilisation, bottleneck };
}
