import { CHANG_LEE } from '../../load-balanced/sources.js';
import { HeaviestMatching } from '../parts/heaviest.js';
import { arbitrated } from '../scheme.js';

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
