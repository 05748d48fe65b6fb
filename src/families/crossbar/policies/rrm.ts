import { CHANG_LEE } from '../../../contract/sources.js';
import { iterative } from '../design.js';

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
