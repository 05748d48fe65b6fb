import { z } from 'zod';
import { InputError } from '../../../kernels/errors.js';
import { defineDesign, IDLE, OPTION } from '../design.js';
import { addNaiveFifo, addRecursiveFifo, addThreeStageFifo, type Fifo } from '../logic/fifo.js';

export const fifo = defineDesign(
  {
    id: 'sdl-fifo',
    summary: 'A FIFO queue with a read enable, of 2×2 cells with loops 1, 2, 4, … 4, 2, 1.',
    guarantee: 'An ideal queue of 2^n - 1 packets, on 2n switches and 3 × 2^(n-1) - 2 slots of fibre.',
    roles: ['supervised', 'sizing'],
  },
  {
    buffer: OPTION.slots,
    form: z.enum(['recursive', 'three-stage', 'naive']).default('recursive'),
    scale: OPTION.scale.optional(),
  },
  ({ buffer, form, scale }, builder) => {
    if (scale !== undefined && form !== 'three-stage')
      throw new InputError('scale is for the form three-stage');
    const admission = builder.addSwitch('admission', builder.addInputs(1), 2);
    const [admitted, refused] = admission.outlets;
    builder.addLosses([refused]);
    const addQueue = (): Fifo => {
      if (form === 'recursive') return addRecursiveFifo(builder, 'queue', admitted, buffer);
      if (form === 'naive') return addNaiveFifo(builder, 'cell', admitted, buffer);
      const ways = scale ?? Math.max(2, Math.round(Math.sqrt(buffer / 2)));
      const central = Math.max(1, Math.floor(buffer / ways));
      return addThreeStageFifo(builder, 'queue', admitted, ways, 1, (line, loop) =>
        addNaiveFifo(builder, 'queue centre', line, central, loop),
      );
    };
    const part = addQueue();
    return {
      netlist: builder.finish([part.output]),
      ideal: { kind: 'queues', buffer, hasEnable: true },
      control(state) {
        const queue = part.control(state);
        return {
          step(slot, headers, settings, isEnabled) {
            const hasRoom = isEnabled || queue.held(slot) < buffer;
            settings[admission.firstInlet] = Number(!hasRoom);
            queue.step(slot, hasRoom && headers[0] !== IDLE, isEnabled, settings);
          },
        };
      },
    };
  },
);
