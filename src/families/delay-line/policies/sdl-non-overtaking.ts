import { bitsFor } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import { defineDesign, OPTION } from '../design.js';
import { addNonOvertaking, bookedLine } from '../logic/lines.js';
import { doublings } from '../netlist.js';

export const nonOvertaking = defineDesign(
  {
    id: 'sdl-non-overtaking',
    summary: 'A compressor and then a decompressor: a line for packets that leave in the order they came.',
    guarantee: 'Any rising departures with delays up to 2^k - 1, on 2k - 1 switches.',
    roles: ['tabled', 'sizing'],
  },
  { maxDelay: OPTION.slots, scale: OPTION.scale.optional() },
  ({ maxDelay, scale }, builder) => {
    const [input] = builder.addInputs(1);
    const promise = { leastDelay: 0, maxDelay, order: 'rising' } as const;
    if (scale === undefined) {
      const { output, router } = addNonOvertaking(builder, 'cell', input, maxDelay);
      return bookedLine(builder.finish([output]), promise, router);
    }
    if (scale > maxDelay) throw new InputError(`scale must be at most maxDelay, ${maxDelay}, not ${scale}`);
    const loops = doublings(bitsFor(scale - 1));
    const first = builder.addCells('compressor', input, loops);
    const middle = addNonOvertaking(builder, 'middle', first.output, Math.floor(maxDelay / scale), scale);
    const last = builder.addCells('decompressor', middle.output, loops.toReversed());
    return bookedLine(builder.finish([last.output]), promise, (timetable, state) => {
      const routeMiddle = middle.router(timetable, state);
      const lastExit = state.int32(1, -1);
      return (slot, delay) => {
        const exit = (lastExit[0] = lastExit[0] < slot ? slot + (delay % scale) : lastExit[0] + 1);
        const rest = slot + delay - exit;
        timetable.visitByBits(first.cells, slot, exit - slot);
        routeMiddle(exit, Math.floor(rest / scale));
        timetable.visitByBits(last.cells, slot + delay - (rest % scale), rest % scale);
      };
    });
  },
);
