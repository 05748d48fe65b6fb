import { CHANG_LEE } from '../../load-balanced/sources.js';
import { iterative } from '../scheme.js';

export const rrm = iterative(
  {
    id: 'rrm',
    summary: "Round-robin matching: an output's pointer passes every input that it grants.",
    guarantee:
      'A maximal matching in N rounds. With fewer the pointers can fall into step and halve the throughput.',
    source: CHANG_LEE,
  },
  'move-on-grant',
);
