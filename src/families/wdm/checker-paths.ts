// Judges the paths through one Clos plane of WOPIS, by the rule that the ranked network's fixed points obey.
import type { Parameters } from '../../machines/setup.js';

export interface PlaneSlot {
  readonly parameters: Parameters;
  readonly wanted: Int32Array;
  readonly classOf: Int32Array;
  isBooked(channel: number, delay: number): boolean;
}

interface Path {
  readonly setting: number;
  readonly rank: number;
  readonly uses: string[];
}

function legalPaths(slot: PlaneSlot, input: number): Path[] {
  const { fibres, wavelengths: elements, middles, innerWavelengths, delayLines } = slot.parameters;
  const [output, port, first] = [slot.wanted[input], Math.floor(input / elements), input % elements];
  const paths: Path[] = [];
  for (let setting = 0; output >= 0 && setting < middles * elements * innerWavelengths; setting++) {
    const [route, light] = [Math.floor(setting / innerWavelengths), setting % innerWavelengths];
    const [middle, last] = [Math.floor(route / elements), route % elements];
    const delay = (light + output * (delayLines - 1)) % delayLines;
    if ((light - delay - output) % fibres !== 0 || slot.isBooked(output * elements + last, delay)) continue;
    const uses = [
      `wavelength ${light} from first element ${first} to middle ${middle}`,
      `wavelength ${light} from middle ${middle} to last element ${last}`,
      `wavelength ${light} from last element ${last} to fibre ${output}`,
      `the gate from port ${port} of first element ${first} to middle ${middle}`,
      `the gate from first element ${first} through middle ${middle} to ${last}`,
      `the gate from middle ${middle} through last element ${last} to fibre ${output}`,
      `delay ${delay} of last element ${last} and fibre ${output}`,
      `input ${input}`,
    ];
    paths.push({ setting, rank: (slot.classOf[input] + 1) * delayLines - delay, uses });
  }
  return paths;
}

/** A setting is (middle × elements + last element) × inner wavelengths + wavelength. */
export function checkPaths(slot: PlaneSlot, settings: Int32Array, isFixedPoint: boolean): string | undefined {
  const paths = Array.from(settings, (_, input) => legalPaths(slot, input));
  const rankOn = new Map<string, number>();
  for (const [input, setting] of settings.entries()) {
    if (setting < 0) continue;
    const path = paths[input].find((each) => each.setting === setting);
    if (!path) return `input ${input} takes a path that is barred or leads nowhere`;
    const shared = path.uses.find((part) => rankOn.has(part));
    if (shared !== undefined) return `${shared} is used twice`;
    for (const part of path.uses) rankOn.set(part, path.rank);
  }
  if (!isFixedPoint) return undefined;
  const wronged = paths.findIndex((own) =>
    own.some(({ rank, uses }) => uses.every((part) => (rankOn.get(part) ?? 0) < rank)),
  );
  return wronged < 0 ? undefined : `input ${wronged} has a path that nothing of its rank or above blocks`;
}

/** The most packets that can be placed, by exhaustive search. Undefined if that takes more than `steps`. */
export function mostPlaced(slot: PlaneSlot, steps = 200_000): number | undefined {
  const paths = Array.from(slot.wanted, (_, input) => legalPaths(slot, input)).filter(
    ({ length }) => length > 0,
  );
  const used = new Set<string>();
  let [best, left] = [0, steps];
  const place = (packet: number, placed: number): void => {
    best = Math.max(best, placed);
    if (placed + paths.length - packet <= best || --left < 0) return;
    for (const { uses } of paths[packet]) {
      if (uses.some((part) => used.has(part))) continue;
      for (const part of uses) used.add(part);
      place(packet + 1, placed + 1);
      for (const part of uses) used.delete(part);
    }
    place(packet + 1, placed);
  };
  place(0, 0);
  return left < 0 ? undefined : best;
}
