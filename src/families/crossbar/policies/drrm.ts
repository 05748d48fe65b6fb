import { CHANG_LEE } from '../../../contract/sources.js';
import { everyPort, firstFrom } from '../../../kernels/port-sets.js';
import { arbitrated } from '../design.js';
import { GRANT } from '../events.js';

export const drrm = arbitrated({
  id: 'drrm',
  summary: 'Dual round-robin matching: each input makes one request, so there is no accept step.',
  guarantee: 'Full throughput when every queue is backlogged.',
  source: CHANG_LEE,
  isMaximal: () => false,
  arbiter({ ports, state, meters }, { words, byInput }) {
    const [requestPointers, grantPointers] = [state.int32(ports), state.int32(ports)];
    const [all, requesters] = [everyPort(ports), new Int32Array(ports * words)];
    return {
      match(outputs, phase) {
        requesters.fill(0);
        for (let input = 0; input < ports; input++) {
          const output = firstFrom(byInput, input * words, all, requestPointers[input]);
          if (output >= 0) requesters[output * words + (input >> 5)] |= 1 << input;
        }
        for (let output = 0; output < ports; output++) {
          const input = firstFrom(requesters, output * words, all, grantPointers[output]);
          if (input < 0) continue;
          outputs[input] = output;
          requestPointers[input] = (output + 1) % ports;
          grantPointers[output] = (input + 1) % ports;
          meters.emit(GRANT, input, output, phase, 0);
        }
      },
    };
  },
});
