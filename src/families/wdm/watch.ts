// What a window of slots tells the operator.
import type { Alarm } from '../../contract/stage.js';
import { sum } from '../../kernels/arrays.js';
import { densestSet } from './admissibility.js';
import type { Conversion } from './conversion.js';

/** A window is short, so an excess counts only past this many standard deviations of independent arrivals. */
const DEVIATIONS = 3;

export interface WindowTotals {
  /** The packets that one wavelength could have carried. */
  readonly channelSlots: number;
  readonly delivered: number;
  readonly dropped: number;
  /** Of the delivered: their delays added up, and those that were never stored. */
  readonly delaySlots?: number;
  readonly direct?: number;
  readonly byWavelength: ArrayLike<number>;
}

export function roundedShare(part: number, whole: number): number {
  return whole === 0 ? 0 : Math.round((1e4 * part) / whole) / 1e4;
}

export function windowFigures(totals: WindowTotals): Record<string, number> {
  const { channelSlots, delivered, dropped, delaySlots, direct, byWavelength } = totals;
  return {
    opticalLoss: roundedShare(dropped, delivered + dropped),
    ...(delaySlots !== undefined && { opticalDelaySlots: roundedShare(delaySlots, delivered) }),
    ...(direct !== undefined && { opticalCutThrough: roundedShare(direct, delivered) }),
    ...Object.fromEntries(
      Array.from(byWavelength, (count, wavelength) => [
        `opticalWavelength${wavelength}Use`,
        roundedShare(count, channelSlots),
      ]),
    ),
  };
}

/**
 * Names the first output at which a set of wavelengths brought more than the channels in its reach can carry.
 * `offered` is by output fibre × wavelengths + the wavelength that a packet came on.
 */
export function overloadsOf(offered: Float64Array, conversion: Conversion, slots: number): Alarm[] {
  for (let output = 0; output * conversion.wavelengths < offered.length; output++) {
    const counts = [
      ...offered.subarray(output * conversion.wavelengths, (output + 1) * conversion.wavelengths),
    ];
    const { wavelengths, channels } = densestSet(conversion, counts);
    const [brought, capacity] = [sum(wavelengths.map((each) => counts[each])), slots * channels.length];
    if (brought <= capacity + DEVIATIONS * Math.sqrt(capacity)) continue;
    const message =
      `at output ${output}, over the last ${slots} slots watched, wavelengths ${wavelengths.join(', ')} ` +
      `brought ${(brought / capacity).toFixed(2)} times what channels ${channels.join(', ')} can carry`;
    return [{ id: 'inadmissible', message }];
  }
  return [];
}
