import { CHANG_LEE } from '../../../contract/sources.js';
import { choice } from '../../../machines/setup.js';
import { arbitrated } from '../design.js';

export const wavefront = arbitrated({
  id: 'wavefront',
  summary: 'Sweeps the request matrix a diagonal at a time, taking each request whose ports are free.',
  guarantee: 'A maximal matching in N waves if wrapped, and in 2N-1 if plain.',
  source: CHANG_LEE,
  parameters: [
    choice('sweep', 'wrapped diagonals from one that advances every slot, or plain ones from the corner', [
      'wrapped',
      'plain',
    ]),
  ],
  isMaximal: () => true,
  arbiter({ ports, meters }, requests, { sweep }) {
    const isTaken = new Uint8Array(ports);
    const isWrapped = sweep === 0;
    return {
      match(outputs) {
        isTaken.fill(0);
        for (let wave = 0; wave < (isWrapped ? ports : 2 * ports - 1); wave++) {
          for (let input = 0; input < ports; input++) {
            if (outputs[input] >= 0) continue;
            const output = isWrapped ? (meters.slot + wave + ports - input) % ports : wave - input;
            if (output < 0 || output >= ports || isTaken[output] || !requests.has(input, output)) continue;
            outputs[input] = output;
            isTaken[output] = 1;
          }
        }
      },
    };
  },
});
