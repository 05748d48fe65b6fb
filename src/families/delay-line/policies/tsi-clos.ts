import { InputError } from '../../../kernels/errors.js';
import { divisorsOf, rootDivisor } from '../../../kernels/sizes.js';
import { RearrangeableClosRouter } from '../../multistage/policies/clos-rearrangeable.js';
import { defineDesign, IDLE, OPTION } from '../design.js';
import { addDirect, frameDesign } from '../logic/frames.js';

export const tsiClos = defineDesign(
  {
    id: 'tsi-clos',
    summary: 'A time-slot interchange of three smaller ones, the middle one scaled: a Clos network in time.',
    guarantee: 'Any permutation of each frame of mk slots, mk + m - 2 slots later.',
    roles: ['tabled', 'sizing'],
  },
  { frameSlots: OPTION.frameSlots, subframeSlots: OPTION.frameSlots.optional() },
  ({ frameSlots, subframeSlots: size = rootDivisor(frameSlots) }, builder) => {
    const sizes = divisorsOf(frameSlots).slice(1, -1);
    if (sizes.length === 0)
      throw new InputError(`a frame of ${frameSlots} slots has no subframes: it is prime`);
    if (!sizes.includes(size))
      throw new InputError(`subframeSlots must divide the frame: one of ${sizes.join(', ')}, not ${size}`);
    const first = addDirect(builder, 'first', builder.addInputs(1)[0], size);
    const middle = addDirect(builder, 'middle', first.output, frameSlots / size, size);
    const last = addDirect(builder, 'last', middle.output, size);
    const shape = { ports: frameSlots, edgePorts: size, middles: size, lastPorts: size };
    const router = new RearrangeableClosRouter(shape, 'bvn-framed');
    return frameDesign(
      builder.finish([last.output]),
      { frameSlots, latencySlots: frameSlots + size - 2, headers: 'places' },
      (timetable, firstSlot, places) => {
        router.route(Int32Array.from(places));
        places.forEach((to, from) => {
          if (to === IDLE) return;
          const colour = router.middleOf[from];
          const coloured = first.move(timetable, firstSlot + from, from % size, colour);
          const moved = middle.move(timetable, coloured, Math.floor(from / size), Math.floor(to / size));
          last.move(timetable, moved, colour, to % size);
        });
      },
    );
  },
);
