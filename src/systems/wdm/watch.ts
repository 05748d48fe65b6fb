// What a replayed window tells the operator.
import { sum } from '../../kernels/arrays.js';
import type { Replay } from '../supervision/slot-system.js';
import { densestSet } from './admissibility.js';
import type { Conversion } from './conversion.js';
import { DEPART, DROP } from './events.js';
import type { Ledger } from './parts/ledger.js';

/** A window is short, so an excess counts only past this many standard deviations of independent arrivals. */
const DEVIATIONS = 3;

export function windowFigures(
  { meters, totals, departedByWavelength, fibres }: Ledger,
  slots: number,
): Record<string, number> {
  const over = (part: number, whole: number): number =>
    whole === 0 ? 0 : Math.round((1e4 * part) / whole) / 1e4;
  const [delivered, dropped] = [meters.counts[DEPART], meters.counts[DROP]];
  return {
    opticalLoss: over(dropped, delivered + dropped),
    opticalDelaySlots: over(totals[0], delivered),
    opticalCutThrough: over(totals[1], delivered),
    ...Object.fromEntries(
      Array.from(departedByWavelength, (count, wavelength) => [
        `opticalWavelength${wavelength}Use`,
        over(count, slots * fibres),
      ]),
    ),
  };
}

/** Names the first output at which a set of wavelengths brought more than the channels in its reach can carry. */
export function overloadsOf(
  { offeredByChannel, fibres }: Ledger,
  conversion: Conversion,
  slots: number,
): NonNullable<Replay['alarms']> {
  for (let output = 0; output < fibres; output++) {
    const counts = Array.from(
      offeredByChannel.subarray(output * conversion.wavelengths, (output + 1) * conversion.wavelengths),
    );
    const { wavelengths, channels } = densestSet(conversion, counts);
    const [offered, capacity] = [sum(wavelengths.map((each) => counts[each])), slots * channels.length];
    if (offered <= capacity + DEVIATIONS * Math.sqrt(capacity)) continue;
    const message = `at output ${output}, over the last ${slots} traced slots, wavelengths ${wavelengths.join(', ')} brought ${(offered / capacity).toFixed(2)} times what channels ${channels.join(', ')} can carry`;
    return [{ id: 'inadmissible', message }];
  }
  return [];
}
