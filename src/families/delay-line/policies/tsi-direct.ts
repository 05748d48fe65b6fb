import { defineDesign, IDLE, OPTION } from '../design.js';
import { addDirect, frameDesign } from '../logic/frames.js';

export const tsiDirect = defineDesign(
  {
    id: 'tsi-direct',
    summary: 'A time-slot interchange of one crossbar, with a fibre before and after it for each slot.',
    guarantee: 'Any permutation of each frame of N slots, N - 1 slots later.',
    roles: ['tabled', 'sizing'],
  },
  { frameSlots: OPTION.frameSlots.max(1024) },
  ({ frameSlots }, builder) => {
    const { output, move } = addDirect(builder, 'frame', builder.addInputs(1)[0], frameSlots);
    return frameDesign(
      builder.finish([output]),
      { frameSlots, latencySlots: frameSlots - 1, headers: 'places' },
      (timetable, firstSlot, places) => {
        places.forEach((to, from) => {
          if (to !== IDLE) move(timetable, firstSlot + from, from, to);
        });
      },
    );
  },
);
