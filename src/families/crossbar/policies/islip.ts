import { CHANG_LEE } from '../../../contract/sources.js';
import { iterative } from '../design.js';

export const islip = iterative(
  {
    id: 'islip',
    summary: "iSLIP: round-robin matching in which an output's pointer moves only if its grant is accepted.",
    guarantee: 'Full throughput when every queue is backlogged. Periodic traffic can hold it at 2/3.',
    source: CHANG_LEE,
  },
  'move-on-accept',
);
