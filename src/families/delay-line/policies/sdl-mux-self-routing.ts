import { defineDesign, OPTION } from '../design.js';
import { addMultiplexer } from '../logic/multiplexer.js';

export const selfRouting = defineDesign(
  {
    id: 'sdl-mux-self-routing',
    summary: "An N-to-1 multiplexer in which the digits of a packet's delay, in base N, are its route.",
    guarantee: 'The departures and losses of an ideal queue, with one counter and no collision.',
    roles: ['supervised', 'sizing'],
  },
  { inputs: OPTION.ports, buffer: OPTION.slots },
  ({ inputs, buffer }, builder) => {
    const multiplexer = addMultiplexer(builder, 'stage', builder.addInputs(inputs), buffer);
    builder.addLosses(multiplexer.losses);
    return {
      netlist: builder.finish([multiplexer.output]),
      ideal: { kind: 'queues', buffer },
      control: (state) => ({ step: multiplexer.control(state) }),
    };
  },
);
