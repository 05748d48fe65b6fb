import { CHANG_LEE } from '../../load-balanced/sources.js';
import { iterative } from '../scheme.js';

export const pim = iterative(
  {
    id: 'pim',
    summary: 'Parallel iterative matching: outputs grant and inputs accept at random.',
    guarantee: 'A maximal matching in N rounds, and usually in about log N.',
    source: CHANG_LEE,
  },
  'none',
);
