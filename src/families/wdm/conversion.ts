import { z } from 'zod';
import { InputError, quote } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import type { Setup, TableSpec } from '../../machines/setup.js';

export const MOST_WAVELENGTHS = 256;

/** Each form is a special case of the next. */
const FORMS = ['distance', 'intervals', 'sets'] as const;
export type Form = (typeof FORMS)[number];

const FORM_NAMES = { distance: 'one distance', intervals: 'ordered intervals', sets: 'arbitrary sets' };
const TAKERS = {
  distance: '',
  intervals: 'first-available, segment-expanding, wdm-concentrator, mpwfpp, wdm-islip and wdm-admissibility',
  sets: 'mpwfpp, wdm-islip and wdm-admissibility',
};

/** What the wavelength converters can do. */
export interface Conversion {
  readonly wavelengths: number;
  /** The narrowest form that describes it. */
  readonly form: Form;
  /** What each wavelength can become, ascending, and what can become it. */
  readonly reach: readonly (readonly number[])[];
  readonly sources: readonly (readonly number[])[];
  /** The ends of each `reach`. */
  readonly begin: Int32Array;
  readonly end: Int32Array;
}

function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** From a distance, or from the set that each wavelength reaches. */
export function conversionOf(wavelengths: number, given: number | Conversion['reach']): Conversion {
  const all = span(0, wavelengths - 1);
  const reach =
    typeof given === 'number'
      ? all.map((from) => span(Math.max(0, from - given), Math.min(wavelengths - 1, from + given)))
      : given.map((set) => [...new Set(set)].sort((a, b) => a - b));
  if (reach.length !== wavelengths)
    throw new InputError(`conversion has ${reach.length} sets, but there are ${wavelengths} wavelengths`);
  const wrong = reach.findIndex((set, from) => !set.includes(from) || set.some((to) => to >= wavelengths));
  if (wrong >= 0)
    throw new InputError(
      `conversion: wavelength ${wrong} must reach itself, and nothing past ${wavelengths - 1}`,
    );
  const begin = Int32Array.from(reach, (set) => set[0]);
  const end = Int32Array.from(reach, (set) => set[set.length - 1]);
  const isOrdered = all.every(
    (w) =>
      reach[w].length === end[w] - begin[w] + 1 &&
      (w === 0 || (begin[w] >= begin[w - 1] && end[w] >= end[w - 1])),
  );
  const isEven = all.every(
    (w) => begin[w] === Math.max(0, w - end[0]) && end[w] === Math.min(wavelengths - 1, w + end[0]),
  );
  const sources = all.map((): number[] => []);
  for (const from of all) for (const to of reach[from]) sources[to].push(from);
  return {
    wavelengths,
    form: isOrdered ? (isEven ? 'distance' : 'intervals') : 'sets',
    reach,
    sources,
    begin,
    end,
  };
}

export function requireForm(id: string, conversion: Conversion, widest: Form): Conversion {
  const { form } = conversion;
  if (FORMS.indexOf(form) <= FORMS.indexOf(widest)) return conversion;
  throw new InputError(
    `${id} needs conversion by ${FORM_NAMES[widest]}, not ${FORM_NAMES[form]}; ${TAKERS[form]} can take this pattern`,
  );
}

/** As text, such as `0-1 0-2 0,2`: one set for each wavelength. A word is one pair of wavelengths. */
export const CONVERSION_TABLE: TableSpec = {
  name: 'conversion',
  parse(text) {
    const sets = text.split(/\s+/).filter(Boolean);
    if (sets.length > MOST_WAVELENGTHS || text.length > 2 ** 18)
      throw new InputError(`conversion is for at most ${MOST_WAVELENGTHS} wavelengths`);
    return sets.flatMap((set, from) => {
      const members = set.split(',').flatMap((item) => {
        const ends = /^\d{1,3}(-\d{1,3})?$/.test(item) ? item.split('-').map(Number) : [];
        const [first, last] = [ends[0], ends[ends.length - 1]];
        if (!(first <= last && last < MOST_WAVELENGTHS))
          throw new InputError(`conversion: expected sets such as 0-2 or 0,3, found ${quote(set)}`);
        return span(first, last);
      });
      return [...new Set(members)].map((to) => from * MOST_WAVELENGTHS + to);
    });
  },
  format: (words) =>
    setsOf(words)
      .map((set) => set.join())
      .join(' '),
};

function setsOf(words: Setup['table']): number[][] {
  const sets: number[][] = [];
  for (const word of words) {
    const from = Math.floor(word / MOST_WAVELENGTHS);
    if (from === sets.length && from < MOST_WAVELENGTHS) sets.push([]);
    if (from !== sets.length - 1) throw new InputError('conversion: the sets are out of order');
    sets[from].push(word % MOST_WAVELENGTHS);
  }
  return sets;
}

export function conversionIn({ parameters, table }: Setup): Conversion {
  return conversionOf(parameters.wavelengths, table.length > 0 ? setsOf(table) : parameters.distance);
}

/** Each wavelength reaches each other one with this probability. */
export function randomConversion(wavelengths: number, density: number, seed: number): string {
  const random = new Random(seed);
  const all = span(0, wavelengths - 1);
  return all.map((from) => all.filter((to) => to === from || random.unit() < density).join()).join(' ');
}

/** In a problem file: a distance, or the set that each wavelength reaches. */
export const CONVERSION = z.union([z.int().min(0), z.array(z.array(z.int().min(0)))], {
  error: 'expected a distance, or a list of wavelengths for each wavelength',
});
