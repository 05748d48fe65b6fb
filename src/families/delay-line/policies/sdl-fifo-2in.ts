import { z } from 'zod';
import type { State } from '../../../machines/state.js';
import { defineDesign, IDLE, OPTION, type Construction, type Controller } from '../design.js';
import { addRecursiveFifo } from '../logic/fifo.js';
import { addMultiplexer } from '../logic/multiplexer.js';
import { select, type NetlistBuilder } from '../netlist.js';

export const twoInputFifo = defineDesign(
  {
    id: 'sdl-fifo-2in',
    summary:
      'A FIFO queue with two inputs: a multiplexer and then a FIFO. With another multiplexer, two classes.',
    guarantee: 'The departures and losses of an ideal queue, or of two with strict priority.',
    roles: ['supervised', 'sizing'],
  },
  { buffer: OPTION.slots, form: z.enum(['one-class', 'two-class']).default('one-class') },
  ({ buffer, form }, builder) => {
    if (form === 'two-class') return designTwoClasses(builder, buffer);
    const { output, control } = addTwoInputFifo(builder, builder.addInputs(2), buffer);
    return { netlist: builder.finish([output]), ideal: { kind: 'queues', buffer, hasEnable: true }, control };
  },
);

function addTwoInputFifo(
  builder: NetlistBuilder,
  inputs: readonly number[],
  buffer: number,
): { output: number; control: (state: State) => Controller } {
  const gates = inputs.map((link, input) => builder.addSwitch(`admission ${input}`, [link], 2));
  builder.addLosses(gates.map(({ outlets }) => outlets[1]));
  const admitted = gates.map(({ outlets }) => outlets[0]);
  const multiplexer = addMultiplexer(builder, 'multiplexer', admitted, buffer);
  const fifo = addRecursiveFifo(builder, 'queue', multiplexer.output, buffer);
  return {
    output: fifo.output,
    control(state) {
      const [stepMultiplexer, queue, count] = [
        multiplexer.control(state),
        fifo.control(state),
        state.int32(1),
      ];
      const entering = new Int32Array(2);
      return {
        step(slot, headers, settings, isEnabled) {
          for (let input = 1; input >= 0; input--) {
            const enters = headers[input] !== IDLE && count[0] < buffer + Number(isEnabled);
            settings[gates[input].firstInlet] = Number(!enters);
            entering[input] = enters ? 0 : IDLE;
            count[0] += Number(enters);
          }
          count[0] -= Number(
            queue.step(slot, stepMultiplexer(slot, entering, settings), isEnabled, settings),
          );
        },
      };
    },
  };
}

function designTwoClasses(builder: NetlistBuilder, buffer: number): Construction {
  const sorters = builder.addInputs(2).map((link, input) => builder.addSwitch(`class ${input}`, [link], 2));
  const linksOf = (priority: number): number[] => sorters.map(({ outlets }) => outlets[priority]);
  const high = addMultiplexer(builder, 'high', linksOf(1), buffer);
  builder.addLosses(high.losses);
  const low = addTwoInputFifo(builder, linksOf(0), buffer);
  const exit = builder.addSwitch('exit', [low.output, high.output], 1);
  return {
    netlist: builder.finish(exit.outlets),
    ideal: { kind: 'classes', buffer },
    control(state) {
      const [stepHigh, lowQueue] = [high.control(state), low.control(state)];
      const [lows, highs] = [new Int32Array(2), new Int32Array(2)];
      return {
        step(slot, headers, settings) {
          for (let input = 0; input < 2; input++) {
            settings[sorters[input].firstInlet] = Number(headers[input] === 1);
            lows[input] = headers[input] === 0 ? 0 : IDLE;
            highs[input] = headers[input] === 1 ? 0 : IDLE;
          }
          const isHighSending = stepHigh(slot, highs, settings);
          lowQueue.step(slot, lows, settings, !isHighSending);
          select(settings, exit, Number(isHighSending));
        },
      };
    },
  };
}
