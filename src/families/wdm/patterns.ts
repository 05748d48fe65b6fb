import { z } from 'zod';
import { Random } from '../../kernels/random.js';
import type { Ledger } from './logic/ledger.js';

const share = z.number().min(0).max(1);

export const TRAFFIC = z.strictObject({
  /** With a list, the load moves in straight lines through these values over the run. */
  load: z.union([share, z.array(share).min(1).max(1024)]).default(0.8),
  /** The mean length of a burst, which has one destination. At 1, slots are independent. */
  burstSlots: z.number().min(1).max(1e6).default(1),
  /** Bursts are geometric unless this gives the shape of a Pareto law. */
  paretoShape: z.number().gt(1).max(100).optional(),
  /** This share goes to the input's own fibre, and the rest is spread over all. */
  hotspot: share.default(0),
  /** Every input's hotspot is fibre 0. */
  sharesHotspot: z.boolean().default(false),
  /** All packets on this many of the lowest wavelengths go to fibre 0. */
  crowdedWavelengths: z.int().min(0).default(0),
});

/** Writes a slot's arrivals into the ledger. */
export type Source = (slot: number) => void;

export function trafficSource(
  {
    wanted,
    classOf,
    outputFibres: fibres,
    wavelengths,
  }: Pick<Ledger, 'wanted' | 'classOf' | 'outputFibres' | 'wavelengths'>,
  { load, burstSlots, paretoShape, hotspot, sharesHotspot, crowdedWavelengths }: z.output<typeof TRAFFIC>,
  { classes = 1, seed, slots }: { classes?: number; seed: number; slots: number },
): Source {
  const random = new Random(seed);
  const loads = [load].flat();
  const left = new Float64Array(wanted.length);
  const burstLength = (): number => {
    if (burstSlots === 1) return 1;
    const draw = 1 - random.unit();
    if (paretoShape === undefined) return 1 + Math.floor(Math.log(draw) / Math.log(1 - 1 / burstSlots));
    return Math.max(
      1,
      Math.floor((burstSlots * (1 - 1 / paretoShape)) / draw ** (1 / paretoShape) + random.unit()),
    );
  };
  return (slot) => {
    const along = ((slot % slots) / slots) * (loads.length - 1);
    const now = loads[Math.floor(along)] + (along % 1) * (loads[Math.ceil(along)] - loads[Math.floor(along)]);
    // Gaps are geometric and may be empty, so that every load can be made.
    const startChance = now / (now + burstSlots * (1 - now));
    for (let input = 0; input < wanted.length; input++) {
      if (left[input] > 0) left[input]--;
      else if (random.unit() >= startChance) wanted[input] = -1;
      else {
        left[input] = burstLength() - 1;
        const hot = sharesHotspot ? 0 : Math.floor(input / wavelengths) % fibres;
        wanted[input] = hotspot > 0 && random.unit() < hotspot ? hot : random.below(fibres);
        if (input % wavelengths < crowdedWavelengths) wanted[input] = 0;
      }
      if (classes > 1) classOf[input] = random.below(classes);
    }
  };
}

/** What a board can play. Their order is their order on the wire. A ramp repeats every `PATTERN_SLOTS`. */
export const PATTERNS: Readonly<Record<string, z.input<typeof TRAFFIC>>> = {
  random: { load: 0.8 },
  bursty: { load: 0.8, burstSlots: 10 },
  hotspot: { load: 0.8, burstSlots: 10, hotspot: 0.5 },
  ramp: { load: [0.3, 0.9, 0.3] },
  flood: { load: 1 },
  overload: { load: 0.8, hotspot: 0.5, sharesHotspot: true },
  crowded: { load: 0.5, crowdedWavelengths: 2 },
};
export const PATTERN_SLOTS = 8000;
