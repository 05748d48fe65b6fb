import type { State } from '../../../machines/state.js';
import { IDLE } from '../design.js';
import type { NetlistBuilder, Settings } from '../netlist.js';
import { Timetable } from './timetable.js';

/** Sets a multiplexer's switches for a slot, and says whether a packet leaves it. */
export type MultiplexerStep = (slot: number, headers: Int32Array, settings: Settings) => boolean;

export interface Multiplexer {
  readonly output: number;
  readonly losses: readonly number[];
  control(state: State): MultiplexerStep;
}

/** The least k for which inputs^k - 1 reaches the buffer. */
export function stagesFor(inputs: number, buffer: number): number {
  let stages = 1;
  while (inputs ** stages <= buffer) stages++;
  return stages;
}

/** The self-routing multiplexer. Scaled, it is that many multiplexers, one for each slot mod `scale`. */
export function addMultiplexer(
  builder: NetlistBuilder,
  name: string,
  inputs: readonly number[],
  buffer: number,
  scale = 1,
): Multiplexer {
  const radix = inputs.length;
  let lines = inputs;
  const stages = Array.from({ length: stagesFor(radix, buffer) }, (_, stage) => {
    const added = builder.addSwitch(`${name} ${stage}`, lines, stage === 0 ? 2 * radix - 1 : radix);
    lines = inputs.map((_, digit) => builder.addFibre(added.outlets[digit], digit * radix ** stage * scale));
    return added;
  });
  const exit = builder.addSwitch(`${name} exit`, lines, 1);
  return {
    output: exit.outlets[0],
    losses: stages[0].outlets.slice(radix),
    control(state) {
      const timetable = new Timetable(state, [...stages, exit], buffer * scale);
      const counts = state.int32(scale);
      const route = (slot: number, inlet: number, delay: number): void => {
        for (let stage = 0, unit = 1; stage < stages.length; stage++, unit *= radix) {
          const digit = Math.floor(delay / unit) % radix;
          timetable.connect(stages[stage], slot, inlet, digit);
          slot += digit * unit * scale;
          inlet = digit;
        }
        timetable.connect(exit, slot, inlet, 0);
      };
      return (slot, headers, settings) => {
        let ahead = counts[slot % scale];
        for (let input = radix - 1, lossOutlet = radix; input >= 0; input--) {
          if (headers[input] === IDLE) continue;
          if (ahead <= buffer) route(slot, input, ahead++);
          else timetable.connect(stages[0], slot, input, lossOutlet++);
        }
        counts[slot % scale] = Math.max(0, ahead - 1);
        timetable.emit(slot, settings);
        return ahead > 0;
      };
    },
  };
}
