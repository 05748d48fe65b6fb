import { IYER } from '../../../contract/sources.js';
import type { Parameters } from '../../../machines/setup.js';
import { mdqfpQueueUnits } from '../bounds.js';
import { defineDesign, QUEUES } from '../design.js';
import { asRequests, HEAD_PATTERNS } from '../logic/single-dram/head-patterns.js';
import { BLOCK_BYTES, size } from '../logic/single-dram/parameter-specs.js';
import { requireSearchable, searchPipelined } from '../logic/single-dram/searches.js';
import { delayedShrinkingSetPeak, shrinkingSet } from '../logic/single-dram/sequences.js';
import { STATIC_HEAD } from '../logic/single-dram/static-head.js';

function safeQueue({ queues, blockBytes, lookaheadSlots }: Parameters): number {
  return Math.ceil(mdqfpQueueUnits(queues, blockBytes, lookaheadSlots));
}

export const mdqfp = defineDesign({
  id: 'mdqfp',
  summary: 'MDQF with a lookahead, which trades delay for a smaller head cache.',
  guarantee: 'No miss in b(3 + ln(Qb/(x-2b))) bytes a queue and x more in all, with a delay of x slots.',
  source: IYER,
  parameters: [
    QUEUES,
    BLOCK_BYTES,
    size('lookaheadSlots', 'x, the delay from a request to its answer', ({ blockBytes }) => 4 * blockBytes),
    size('queueBytes', "w, each queue's part of the head", safeQueue),
  ],
  sample: { queues: 8, blockBytes: 3, lookaheadSlots: 12 },
  patterns: {
    ...HEAD_PATTERNS,
    /** The seed picks how many survive, up to the x/b that the lookahead can rescue. */
    'shrinking-set-stopped'({ queues, blockBytes, lookaheadSlots }, { policy }, random) {
      const survivors = 1 + random.below(Math.floor(lookaheadSlots / blockBytes));
      return asRequests(shrinkingSet(queues, blockBytes, policy, survivors));
    },
  },
  ...STATIC_HEAD,
  // The published theorem does not cover every lookahead, and is not claimed to be tight.
  bounds: (parameters) => [
    { parameter: 'queueBytes', safe: safeQueue(parameters), gauge: 'drawnBytes', isProven: false },
  ],
  worstCases({ queues, blockBytes, lookaheadSlots }) {
    const worst = delayedShrinkingSetPeak(queues, blockBytes, lookaheadSlots);
    // With less than a block, a queue is critical before the pattern has begun to shrink.
    return worst.peak < blockBytes
      ? []
      : [{ pattern: 'shrinking-set', parameter: 'queueBytes', gauge: 'drawnBytes', ...worst }];
  },
  search({ queues, blockBytes, lookaheadSlots, queueBytes }) {
    requireSearchable({ queues, blockBytes, lookaheadSlots }, 8);
    return searchPipelined(queues, blockBytes, lookaheadSlots, queueBytes);
  },
});
