import { defineDesign } from '../design.js';
import { hybridDesign } from '../parts/single-dram/hybrid-design.js';
import { IYER } from '../sources.js';

export const hsd = defineDesign({
  id: 'hsd',
  summary: 'A whole packet buffer: tail cache, one wide DRAM, and an ECQF, MDQF or MDQFP head cache.',
  guarantee: 'Q exact FIFOs with a constant read latency, from a DRAM of twice the line rate.',
  source: IYER,
  sample: { queues: 4, blockBytes: 3 },
  ...hybridDesign('Bytes', false),
});
