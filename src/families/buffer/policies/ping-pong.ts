import { IYER } from '../../../contract/sources.js';
import { defineDesign } from '../design.js';
import { hybridDesign } from '../logic/single-dram/hybrid-design.js';

export const pingPong = defineDesign({
  id: 'ping-pong',
  summary: 'The hsd buffer on two DRAM halves, one read while the other is written, which halves the block.',
  guarantee: 'Q exact FIFOs with b = RT, but arrivals may be refused with almost half the DRAM free.',
  source: IYER,
  sample: { queues: 4, blockBytes: 3 },
  ...hybridDesign('Bytes', true),
});
