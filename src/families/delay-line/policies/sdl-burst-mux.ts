import { integer } from '../../../contract/problem.js';
import { InputError } from '../../../kernels/errors.js';
import { defineDesign, IDLE, OPTION } from '../design.js';
import { addMultiplexer } from '../logic/multiplexer.js';
import { Timetable } from '../logic/timetable.js';

/**
 * Gives each cell of a burst an input of the multiplexer and a wait, in slots from the burst's start. `level` counts
 * the multiplexer's input slots, from now, that are used or passed over. Returns the new level.
 */
export function scheduleBurst(
  inputs: number,
  level: number,
  length: number,
  place: (cell: number, input: number, wait: number) => void,
): number {
  for (let cell = 0; cell < length; cell++) {
    const wait = Math.floor((level + cell) / inputs);
    if (wait >= cell) place(cell, inputs - 1 - ((level + cell) % inputs), wait);
    else place(cell, inputs - 1, cell);
  }
  return Math.max(level + length, inputs * length - inputs + 1);
}

export const burstMultiplexer = defineDesign(
  {
    id: 'sdl-burst-mux',
    summary: 'A multiplexer for bursts of many cells: a block of fibres puts the cells in order ahead of it.',
    guarantee: 'Bursts leave whole and in order of arrival. One that does not fit is lost whole.',
    roles: ['supervised', 'sizing'],
  },
  { inputs: OPTION.ports, buffer: OPTION.slots, longestBurst: integer(1, 256) },
  ({ inputs, buffer, longestBurst }, builder) => {
    if (longestBurst > buffer)
      throw new InputError(`a burst of ${longestBurst} cells could never enter a buffer of ${buffer}`);
    const delays = Math.floor(((2 * inputs - 2) * longestBurst - inputs + 1) / inputs) + 1;
    const firstLoss = inputs * delays;
    const entry = builder.addSwitch('block', builder.addInputs(inputs), firstLoss + inputs);
    const joins = entry.inlets.map((_, input) => {
      const outlets = entry.outlets.slice(input * delays, (input + 1) * delays);
      const fibres = outlets.map((link, delay) => builder.addFibre(link, delay));
      return builder.addSwitch(`join ${input}`, fibres, 1);
    });
    const joined = joins.map(({ outlets }) => outlets[0]);
    const multiplexer = addMultiplexer(builder, 'stage', joined, buffer);
    builder.addLosses(entry.outlets.slice(firstLoss));
    return {
      netlist: builder.finish([multiplexer.output]),
      ideal: { kind: 'bursts', buffer, longestBurst },
      control(state) {
        const timetable = new Timetable(state, [entry, ...joins], longestBurst + delays);
        const stepMultiplexer = multiplexer.control(state);
        const [level, unsent, toCome] = [state.int32(1), state.int32(1), state.int32(inputs)];
        const entering = new Int32Array(inputs);
        const begin = (slot: number, from: number, length: number): void => {
          if (unsent[0] + length > buffer) {
            for (let cell = 0; cell < length; cell++)
              timetable.connect(entry, slot + cell, from, firstLoss + from);
            return;
          }
          unsent[0] += length;
          level[0] = scheduleBurst(inputs, level[0], length, (cell, input, wait) => {
            timetable.connect(entry, slot + cell, from, input * delays + wait - cell);
            timetable.connect(joins[input], slot + wait, wait - cell, 0);
          });
        };
        return {
          step(slot, headers, settings) {
            for (let input = inputs - 1; input >= 0; input--) {
              requireWholeBursts(slot, input, headers[input], toCome[input]);
              if (headers[input] > 0) begin(slot, input, (toCome[input] = headers[input]));
              toCome[input] = Math.max(0, toCome[input] - 1);
            }
            for (let input = 0; input < inputs; input++)
              entering[input] = timetable.isTaken(joins[input], slot, 0) ? 0 : IDLE;
            timetable.emit(slot, settings);
            stepMultiplexer(slot, entering, settings);
            level[0] = Math.max(0, level[0] - inputs);
            unsent[0] = Math.max(0, unsent[0] - 1);
          },
        };
      },
    };
  },
);

function requireWholeBursts(slot: number, input: number, header: number, toCome: number): void {
  if (toCome > 0 === (header === 0)) return;
  const problem = toCome > 0 ? `its burst has ${toCome} more to come, with header 0` : 'no burst has begun';
  throw new InputError(`slot ${slot}, input ${input}: ${problem}`);
}
