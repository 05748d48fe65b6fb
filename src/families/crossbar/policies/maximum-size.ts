import { CHANG_LEE } from '../../../contract/sources.js';
import { Matching } from '../../../kernels/matching.js';
import { arbitrated } from '../design.js';

export const maximumSize = arbitrated({
  id: 'maximum-size',
  summary: 'A baseline: in each slot a matching of as many pairs as can be, whatever their queues hold.',
  guarantee: 'None: some admissible traffic starves it.',
  source: CHANG_LEE,
  isMaximal: () => true,
  arbiter({ ports, meters }, requests) {
    const graph = new Matching(ports);
    return {
      // The input and the output that win ties advance, through every pair of them.
      match(outputs) {
        const firstOutput = Math.floor(meters.slot / ports) % ports;
        graph.clear();
        for (let input = 0; input < ports; input++) {
          for (let column = 0; column < ports; column++)
            if (requests.has(input, (firstOutput + column) % ports)) graph.allow(input, column);
        }
        for (let turn = 0; turn < ports; turn++) graph.augment((meters.slot + turn) % ports);
        for (let input = 0; input < ports; input++)
          if (graph.columnOf[input] >= 0) outputs[input] = (firstOutput + graph.columnOf[input]) % ports;
      },
    };
  },
});
