import { CHANG_LEE } from '../../../contract/sources.js';
import { HeaviestMatching } from '../../../kernels/heaviest-matching.js';
import { arbitrated } from '../design.js';

export const mwm = arbitrated({
  id: 'mwm',
  summary: 'Maximum-weight matching: in each slot, the matching whose queues are longest in all.',
  guarantee: 'Stable on all admissible traffic.',
  source: CHANG_LEE,
  isMaximal: () => true,
  arbiter({ ports }, { queues }) {
    const heaviest = new HeaviestMatching(ports);
    const lengthOf = (pair: number): number => queues.length(pair);
    return {
      match(outputs) {
        heaviest.match(lengthOf, outputs);
      },
    };
  },
});
