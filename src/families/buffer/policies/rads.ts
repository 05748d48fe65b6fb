import { GARCIA } from '../../../contract/sources.js';
import { defineDesign } from '../design.js';
import { hybridDesign } from '../logic/single-dram/hybrid-design.js';

export const rads = defineDesign({
  id: 'rads',
  summary: 'The hsd buffer in cells, with every DRAM access given the full random access time.',
  guarantee: 'Q exact FIFOs with a head of Q(B-1) cells, and a tail and a latency of Q(B-1)+1.',
  source: GARCIA,
  sample: { queues: 4, blockCells: 4 },
  ...hybridDesign('Cells', false),
});
