import { sum } from '../../../kernels/arrays.js';
import { bitsFor } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import { defineDesign, IDLE, OPTION, requireOneOf } from '../design.js';
import { Timetable } from '../logic/timetable.js';
import { doublings } from '../netlist.js';

const [DEPARTURE, LOSS, FIRST_LOOP] = [0, 1, 2];

export const feedback = defineDesign(
  {
    id: 'sdl-mux-feedback',
    summary: 'A 2-to-1 multiplexer of one switch, with fibres that loop back to it.',
    guarantee:
      'An ideal queue as long as all the fibres, if the first is 1 and each is 1 to 2 times the last.',
    roles: ['supervised', 'sizing'],
  },
  { buffer: OPTION.slots.optional(), fibres: OPTION.fibres.optional(), force: OPTION.force },
  (options, builder) => {
    requireOneOf(options);
    const { fibres = doublings(bitsFor(options.buffer ?? 0)), buffer = sum(fibres) } = options;
    if (!options.force) requireGentleGrowth(fibres);
    const hub = builder.addLooped('switch', builder.addInputs(2), FIRST_LOOP, fibres);
    builder.addLosses([hub.outlets[LOSS]]);
    return {
      netlist: builder.finish([hub.outlets[DEPARTURE]]),
      ideal: { kind: 'queues', buffer },
      control(state) {
        const timetable = new Timetable(state, [hub], buffer);
        const count = state.int32(1);
        const isChosen = new Uint8Array(fibres.length);
        const route = (slot: number, inlet: number, delay: number): void => {
          splitDelay(fibres, delay, isChosen);
          for (let loop = 0; loop < fibres.length; loop++) {
            if (!isChosen[loop]) continue;
            timetable.connect(hub, slot, inlet, FIRST_LOOP + loop);
            inlet = FIRST_LOOP + loop;
            slot += fibres[loop];
          }
          timetable.connect(hub, slot, inlet, DEPARTURE);
        };
        return {
          step(slot, headers, settings) {
            for (let input = 1; input >= 0; input--) {
              if (headers[input] === IDLE) continue;
              if (count[0] <= buffer) route(slot, input, count[0]++);
              else timetable.connect(hub, slot, input, LOSS);
            }
            count[0] = Math.max(0, count[0] - 1);
            timetable.emit(slot, settings);
          },
        };
      },
    };
  },
);

/** The C-transform: greedily, from the longest fibre down. */
export function splitDelay(fibres: readonly number[], delay: number, isChosen: Uint8Array): void {
  for (let loop = fibres.length - 1; loop >= 0; loop--) {
    isChosen[loop] = Number(delay >= fibres[loop]);
    delay -= isChosen[loop] * fibres[loop];
  }
}

function requireGentleGrowth(fibres: readonly number[]): void {
  if (fibres[0] !== 1) throw new InputError(`fibres[0] is ${fibres[0]}, but the first fibre must be 1 slot`);
  const bad = fibres.findIndex(
    (slots, at) => at > 0 && (slots < fibres[at - 1] || slots > 2 * fibres[at - 1]),
  );
  if (bad < 0) return;
  throw new InputError(
    `fibres[${bad}] is ${fibres[bad]}, but each fibre must be from 1 to 2 times the one before, ` +
      `here ${fibres[bad - 1]} to ${2 * fibres[bad - 1]}, or packets collide`,
  );
}
