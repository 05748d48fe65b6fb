import { CHANG_LEE } from '../../../contract/sources.js';
import { iterative } from '../design.js';

export const pim = iterative(
  {
    id: 'pim',
    summary: 'Parallel iterative matching: outputs grant and inputs accept at random.',
    guarantee: 'A maximal matching in N rounds, and usually in about log N.',
    source: CHANG_LEE,
  },
  'none',
);
