import { z } from 'zod';
import { sum } from '../../../kernels/arrays.js';
import { InputError } from '../../../kernels/errors.js';
import { requirePowerOfTwo } from '../../../kernels/sizes.js';
import { defineDesign, IDLE, OPTION } from '../design.js';
import { exchange, frameDesign } from '../logic/frames.js';
import { doublings } from '../netlist.js';

/** Compares places `distance` apart. Runs of `runSlots` places rise and fall in turn. */
interface Comparators {
  readonly distance: number;
  readonly runSlots: number;
}

const HEADERS = { sorter: 'keys', merger: 'bitonic-keys', 'batcher-banyan': 'places' } as const;
const LAST = Number.MAX_SAFE_INTEGER;

export const sorter = defineDesign(
  {
    id: 'sdl-sorter',
    summary:
      "Batcher's sorter in time, a cell for each stage of comparators; also its merger, and with a banyan.",
    guarantee: 'Each frame leaves in rising order of keys, on log N (log N + 1) / 2 switches.',
    roles: ['tabled', 'sizing'],
  },
  { frameSlots: OPTION.frameSlots, form: z.enum(['sorter', 'merger', 'batcher-banyan']).default('sorter') },
  ({ frameSlots, form }, builder) => {
    const levels = requirePowerOfTwo('a sorter', frameSlots, 'slots');
    const stages = (form === 'merger' ? [frameSlots] : doublings(levels, 2)).flatMap((runSlots) =>
      doublings(Math.log2(runSlots))
        .reverse()
        .map((distance) => ({ distance, runSlots })),
    );
    const banyan = form === 'batcher-banyan' ? doublings(levels).reverse() : [];
    const loops = [...stages.map(({ distance }) => distance), ...banyan];
    const { cells, output } = builder.addCells('stage', builder.addInputs(1)[0], loops);
    return frameDesign(
      builder.finish([output]),
      { frameSlots, latencySlots: sum(loops), headers: HEADERS[form] },
      (timetable, firstSlot, headers) => {
        // Ties go to the earlier packet, and empty slots sort last.
        const keys = headers.map((key, place) => (key === IDLE ? LAST : key * frameSlots + place));
        if (form === 'merger') requireBitonic(firstSlot, keys);
        const bits = compare(stages, keys);
        headers.forEach((header, from) => {
          if (header === IDLE) return;
          const bitAt = (stage: number): number =>
            bits[from].at(stage) ?? Number((header & loops[stage]) !== 0);
          exchange(timetable, cells, firstSlot, from, bitAt);
        });
      },
    );
  },
);

/** For each packet and stage, whether it leaves in the later place of its pair. */
function compare(stages: readonly Comparators[], keys: readonly number[]): number[][] {
  const packets = keys.map((_, place) => place);
  const bits = keys.map((): number[] => []);
  for (const { distance, runSlots } of stages) {
    for (let early = 0; early < keys.length; early++) {
      if (early & distance) continue;
      const late = early + distance;
      if (keys[packets[early]] > keys[packets[late]] === ((early & runSlots) === 0))
        [packets[early], packets[late]] = [packets[late], packets[early]];
      bits[packets[early]].push(0);
      bits[packets[late]].push(1);
    }
  }
  return bits;
}

function requireBitonic(firstSlot: number, keys: readonly number[]): void {
  const slopes = keys.map((key, place) => Math.sign(keys[(place + 1) % keys.length] - key)).filter(Boolean);
  if (slopes.filter((slope, index) => slope !== slopes.at(index - 1)).length > 2) {
    throw new InputError(
      `the frame of slot ${firstSlot} is not bitonic: read as a ring, its keys must rise once and fall once`,
    );
  }
}
