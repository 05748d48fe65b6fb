import { IYER } from '../../../contract/sources.js';
import { defineDesign } from '../design.js';
import { hybridDesign } from '../logic/single-dram/hybrid-design.js';

export const hsd = defineDesign({
  id: 'hsd',
  summary: 'A whole packet buffer: tail cache, one wide DRAM, and an ECQF, MDQF or MDQFP head cache.',
  guarantee: 'Q exact FIFOs with a constant read latency, from a DRAM of twice the line rate.',
  source: IYER,
  sample: { queues: 4, blockBytes: 3 },
  ...hybridDesign('Bytes', false),
});
