import { getHeapStatistics } from 'node:v8';
import { bestDelays, bestShared, type Offer } from '#dist/families/wdm/checker-channels.js';
import { conversionOf } from '#dist/families/wdm/conversion.js';
import { Segments } from '#dist/families/wdm/logic/segments.js';
import { FibreScheduler } from '#dist/families/wdm/policies/augment-to-full.js';
import { quantile } from '#dist/kernels/arrays.js';
import { Random } from '#dist/kernels/random.js';
import { heading, range, startTable, verdict } from './support/report.js';
import type { Section } from './support/section.js';
import { timed } from './support/timed.js';

const FIBRES = 16;
const CASES = 32;
const LONGEST = 4;
const SHARED_LINES = 16;

interface Contest {
  readonly ours: (index: number) => void;
  readonly oracle: (index: number) => unknown;
}

/** Both sides decide the same slots, at a load of 0.8 and a distance of 2. */
function contests(wavelengths: number, seed: number): Record<string, Contest> {
  const random = new Random(seed);
  const conversion = conversionOf(wavelengths, 2);
  const channels = FIBRES * wavelengths;
  const cases = range(CASES).map(() => {
    const offers = range(channels).flatMap((input): Offer[] =>
      random.unit() < 0.8 ? [{ fibre: random.below(FIBRES), wavelength: input % wavelengths }] : [],
    );
    const counts = new Int32Array(channels);
    for (const { fibre, wavelength } of offers) counts[fibre * wavelengths + wavelength]++;
    const byFibre = range(FIBRES).map((fibre) => offers.filter((offer) => offer.fibre === fibre));
    return { offers, byFibre, counts, lengths: counts.map(() => random.below(3)) };
  });
  const scheduler = new FibreScheduler(conversion, LONGEST);
  const arrivals = new Int32Array(channels);
  const segments = new Segments(conversion, FIBRES, SHARED_LINES, arrivals);
  return {
    'augment-to-full': {
      ours(index) {
        for (let first = 0; first < channels; first += wavelengths)
          scheduler.augmentToFull(cases[index].counts, cases[index].lengths, first);
      },
      oracle: (index) =>
        cases[index].byFibre.map((offers, fibre) =>
          bestDelays(
            conversion.reach,
            offers,
            fibre,
            cases[index].lengths.subarray(fibre * wavelengths),
            LONGEST,
          ),
        ),
    },
    'segment-expanding': {
      ours(index) {
        arrivals.set(cases[index].counts);
        segments.solve();
      },
      oracle: (index) => bestShared(conversion.reach, cases[index].offers, FIBRES, SHARED_LINES),
    },
  };
}

function repeat(decide: (index: number) => unknown, slots: number): void {
  for (let slot = 0; slot < slots; slot++) decide(slot % CASES);
}

function microseconds(decide: (index: number) => unknown, slots: number): number {
  const turns = range(7).map(
    () =>
      timed(() => {
        repeat(decide, slots);
      })[1],
  );
  return (1000 * quantile(turns.slice(2), 0.5)) / slots;
}

/** A slot's share, in the median stretch: one alone may hold a collection, or the compiler's own allocations. */
function allocatedBytes(decide: (index: number) => unknown, slots: number): number {
  const grown = range(9).map(() => {
    const before = getHeapStatistics().used_heap_size;
    repeat(decide, slots);
    return getHeapStatistics().used_heap_size - before;
  });
  return (
    quantile(
      grown.filter((bytes) => bytes >= 0),
      0.5,
    ) / slots
  );
}

function benchSchedulers(seed: number): void {
  heading('WDM schedulers at 16 fibres of 16 wavelengths, beside a general augmenting-path matcher');
  const row = startTable(
    'scheduler',
    'µs a slot',
    'matcher, µs',
    'ratio',
    'at least 20',
    'growth at 160 wavelengths',
    'stated',
    'within twice that',
    'bytes a slot',
    'under 1',
  );
  const [small, large] = [16, 160].map((wavelengths) => contests(wavelengths, seed));
  for (const [id, stated] of [
    ['augment-to-full', 10],
    ['segment-expanding', 100],
  ] as const) {
    const [ours, oracle] = [microseconds(small[id].ours, 4096), microseconds(small[id].oracle, 128)];
    const growth = microseconds(large[id].ours, 256) / ours;
    const bytes = allocatedBytes(small[id].ours, 4096);
    row(
      id,
      ours.toFixed(1),
      oracle.toFixed(0),
      (oracle / ours).toFixed(1),
      verdict(oracle >= 20 * ours),
      growth.toFixed(1),
      stated,
      verdict(growth <= 2 * stated),
      bytes.toFixed(2),
      verdict(bytes < 1),
    );
  }
}

export const WDM_SECTIONS: Record<string, Section> = { wdm: benchSchedulers };
