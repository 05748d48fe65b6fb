import { expect, test, vi } from 'vitest';
import { Random } from '../../../kernels/random.js';
import { checkSharedLines } from '../checker-channels.js';
import { conversionOf } from '../conversion.js';
import { Buckets } from './buckets.js';
import { offersOf } from './output-lines.js';
import { Segments } from './segments.js';

test('crowded lines are shared as well as a general matcher shares them, slot after slot', () => {
  const searches = [];
  for (let seed = 1; seed <= 500; seed++) {
    const random = new Random(seed);
    const [fibres, lines] = [2 + random.below(5), 1 + random.below(3)];
    const wavelengths = seed % 25 === 0 ? 40 : 4 + random.below(8);
    const conversion = conversionOf(wavelengths, 1 + random.below(2));
    const inputs = (fibres + lines) * wavelengths;
    const buckets = new Buckets(fibres * wavelengths, inputs, wavelengths);
    const segments = new Segments(conversion, fibres, lines, buckets.counts);
    const search = vi.spyOn(segments, 'search');
    for (let slot = 0; slot < 4; slot++) {
      // Half the packets of a wavelength go to one fibre, so that runs are long and subgraphs overflow.
      const wanted = new Int32Array(inputs).map((_, input) => {
        if (random.unit() < 0.2) return -1;
        return random.unit() < 0.5 ? ((input % wavelengths) >> 1) % fibres : random.below(fibres);
      });
      buckets.sort(wanted);
      segments.solve();
      const settings = new Int32Array(inputs).fill(-1);
      segments.sourceOfOutput.forEach((from, channel) => {
        const to = channel % wavelengths;
        if (from >= 0) settings[buckets.pop(channel - to + from)] = to;
      });
      segments.sourceOfLine.forEach((bucket, channel) => {
        if (bucket >= 0) settings[buckets.pop(bucket)] = wavelengths + channel;
      });
      const offers = offersOf(wanted, wavelengths);
      expect(
        checkSharedLines(conversion.reach, offers, fibres, lines, settings),
        `seed ${seed}`,
      ).toBeUndefined();
    }
    searches.push(...search.mock.results.map(({ value }) => value));
  }
  expect(searches.filter((isFound) => isFound).length).toBeGreaterThan(50);
  expect(searches.filter((isFound) => !isFound).length).toBeGreaterThan(50);
});
