import { CHANG_LEE } from '../../load-balanced/sources.js';
import { Assignment } from '../../../kernels/assignment.js';
import { arbitrated } from '../scheme.js';

export const mwm = arbitrated({
  id: 'mwm',
  summary: 'Maximum-weight matching: in each slot, the matching whose queues are longest in all.',
  guarantee: 'Stable on all admissible traffic.',
  source: CHANG_LEE,
  isMaximal: () => true,
  arbiter({ ports }, { queues }) {
    const assignment = new Assignment(ports);
    const [start, end, column] = [
      new Int32Array(ports),
      new Int32Array(ports),
      new Int32Array(ports * ports),
    ];
    const edges = { start, end, column, weight: new Float64Array(ports * ports) };
    return {
      match(outputs) {
        for (let input = 0, edge = 0; input < ports; end[input++] = edge) {
          start[input] = edge;
          for (let output = 0; output < ports; output++) {
            if ((edges.weight[edge] = queues.length(input * ports + output)) > 0) column[edge++] = output;
          }
        }
        assignment.solve(edges);
        for (let input = 0; input < ports; input++)
          if (assignment.edgeOf[input] >= 0) outputs[input] = column[assignment.edgeOf[input]];
      },
    };
  },
});
