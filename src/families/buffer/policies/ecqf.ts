import { IYER } from '../../../contract/sources.js';
import type { Parameters } from '../../../machines/setup.js';
import { ecqfHeadUnits, ecqfLookaheadSlots } from '../bounds.js';
import { defineDesign, QUEUES } from '../design.js';
import { BackloggedHead, headRules } from '../logic/single-dram/backlogged-head.js';
import { HEAD_PATTERNS } from '../logic/single-dram/head-patterns.js';
import { BLOCK_BYTES, size } from '../logic/single-dram/parameter-specs.js';
import { EarliestCriticalFirst, ECQF_GAUGES, type HeadGeometry } from '../logic/single-dram/refill-policy.js';
import { requireSearchable, searchEcqf } from '../logic/single-dram/searches.js';

const safeLookahead = ({ queues, blockBytes }: Parameters): number => ecqfLookaheadSlots(queues, blockBytes);
const safeHead = ({ queues, blockBytes }: Parameters): number => ecqfHeadUnits(queues, blockBytes);

function geometryOf({ queues, blockBytes, lookaheadSlots }: Parameters): HeadGeometry {
  return { queues, blockUnits: blockBytes, lookaheadSlots, queueUnits: blockBytes - 1 };
}

export const ecqf = defineDesign({
  id: 'ecqf',
  summary: 'The smallest head cache: one shared pool, refilled for the queue that will run dry first.',
  guarantee: 'No miss in Q(b-1) bytes, with a delay of Q(b-1)+1 slots.',
  source: IYER,
  parameters: [
    QUEUES,
    BLOCK_BYTES,
    size('lookaheadSlots', 'the delay from a request to its answer', safeLookahead),
    size('headBytes', 'the shared pool', safeHead),
  ],
  gauges: ['headBytes', ...ECQF_GAUGES],
  faults: ['skip-fetch', 'swap-blocks'],
  sample: { queues: 4, blockBytes: 3 },
  patterns: HEAD_PATTERNS,
  bounds: (parameters) => [
    { parameter: 'lookaheadSlots', safe: safeLookahead(parameters), isProven: true },
    { parameter: 'headBytes', safe: safeHead(parameters), gauge: 'headBytes', isProven: true },
  ],
  worstCases(parameters) {
    const run = { pattern: 'round-robin', slots: 4 * (parameters.queues + 1) * parameters.blockBytes };
    return [
      { ...run, parameter: 'lookaheadSlots', gauge: 'refillSlots', peak: safeLookahead(parameters) },
      { ...run, parameter: 'headBytes', gauge: 'headBytes', peak: safeHead(parameters) },
    ].filter(({ peak }) => peak > 0);
  },
  rules: (parameters) => headRules(geometryOf(parameters), parameters.headBytes),
  sramBytes: ({ headBytes }) => headBytes,
  create(parameters, meters) {
    const geometry = geometryOf(parameters);
    const policy = new EarliestCriticalFirst(meters, geometry, 1);
    return new BackloggedHead(meters, geometry, parameters.headBytes, policy);
  },
  search({ queues, blockBytes, lookaheadSlots }) {
    requireSearchable({ queues, blockBytes, lookaheadSlots }, 12);
    return searchEcqf(queues, blockBytes, lookaheadSlots);
  },
});
