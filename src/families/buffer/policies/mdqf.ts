import { IYER } from '../../../contract/sources.js';
import type { Parameters } from '../../../machines/setup.js';
import { mdqfQueueUnits } from '../bounds.js';
import { defineDesign, QUEUES } from '../design.js';
import { HEAD_PATTERNS } from '../logic/single-dram/head-patterns.js';
import { BLOCK_BYTES, size } from '../logic/single-dram/parameter-specs.js';
import { requireSearchable, searchLargestFirst } from '../logic/single-dram/searches.js';
import { shrinkingSetPeak } from '../logic/single-dram/sequences.js';
import { STATIC_HEAD } from '../logic/single-dram/static-head.js';

const safeQueue = ({ queues, blockBytes }: Parameters): number => mdqfQueueUnits(queues, blockBytes);

export const mdqf = defineDesign({
  id: 'mdqf',
  summary: 'A head cache with no delay: each queue has its own part, and the emptiest is refilled.',
  guarantee: 'No miss in b(3 + ln Q) bytes a queue.',
  source: IYER,
  parameters: [QUEUES, BLOCK_BYTES, size('queueBytes', "w, each queue's part of the head", safeQueue)],
  sample: { queues: 4, blockBytes: 3 },
  patterns: HEAD_PATTERNS,
  ...STATIC_HEAD,
  bounds: (parameters) => [
    { parameter: 'queueBytes', safe: safeQueue(parameters), gauge: 'drawnBytes', isProven: true },
  ],
  worstCases: ({ queues, blockBytes }) => [
    {
      pattern: 'shrinking-set',
      parameter: 'queueBytes',
      gauge: 'drawnBytes',
      ...shrinkingSetPeak(queues, blockBytes),
    },
  ],
  search({ queues, blockBytes }) {
    requireSearchable({ queues, blockBytes }, 8);
    return searchLargestFirst(queues, blockBytes, 'head');
  },
});
