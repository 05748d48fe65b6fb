import { sum } from '../../../kernels/arrays.js';
import { requirePowerOfTwo } from '../../../kernels/sizes.js';
import { BenesRouter } from '../../multistage/policies/benes.js';
import { defineDesign, IDLE, OPTION } from '../design.js';
import { exchange, frameDesign } from '../logic/frames.js';
import { upAndDown } from '../netlist.js';

export const tsiBenes = defineDesign(
  {
    id: 'tsi-benes',
    summary: 'A time-slot interchange of 2×2 cells with loops 1, 2, … N/2, … 2, 1: a Benes network in time.',
    guarantee: 'Any permutation of each frame, on 2 log N - 1 switches, 3N/2 - 2 slots later.',
    roles: ['tabled', 'sizing'],
  },
  { frameSlots: OPTION.frameSlots },
  ({ frameSlots }, builder) => {
    const levels = requirePowerOfTwo('a Benes interchange', frameSlots, 'slots');
    const loops = upAndDown(levels);
    const { cells, output } = builder.addCells('stage', builder.addInputs(1)[0], loops);
    const router = new BenesRouter(frameSlots);
    const inSpace = new Int16Array(router.wiring.links);
    /** The half of the network in space that a packet takes at each level on its way in. */
    const halvesOf = (line: number): number[] =>
      Array.from({ length: levels - 1 }, (_, level) => {
        const size = frameSlots >> level;
        const half = inSpace[(1 + level) * frameSlots + (line & ~1)] ^ (line & 1);
        line = (line & -size) + half * (size >> 1) + ((line & (size - 1)) >> 1);
        return half;
      });
    return frameDesign(
      builder.finish([output]),
      { frameSlots, latencySlots: sum(loops), headers: 'places' },
      (timetable, firstSlot, places) => {
        router.routeInto(Int32Array.from(places), inSpace);
        places.forEach((to, from) => {
          if (to === IDLE) return;
          const halves = halvesOf(from);
          // From the middle on, the bits of its place steer it.
          const bitAt = (stage: number): number => halves.at(stage) ?? Number((to & loops[stage]) !== 0);
          exchange(timetable, cells, firstSlot, from, bitAt);
        });
      },
    );
  },
);
