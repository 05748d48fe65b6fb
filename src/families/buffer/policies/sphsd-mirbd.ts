import { defineDesign } from '../design.js';
import { searchPolled, searchResult } from '../logic/striped/search.js';
import { sphsdDesign } from '../logic/striped/sphsd-design.js';

export const sphsdMirbd = defineDesign({
  ...sphsdDesign({
    rule: 'early',
    isProven: true,
    // A flow alone never waits, so each of its blocks is in the head for the whole latency.
    wholeBlocks: ({ latencySlots }) => latencySlots,
    worstPatterns: () => ({ whole: 'single-flow', partlyRead: 'partly-read' }),
  }),
  id: 'sphsd-mirbd',
  summary: 'A whole SPHSD buffer whose head reads each block as early as it can.',
  guarantee:
    'Exact FIFOs at a constant latency of max(Qk, Q(k−1)+k) slots, with a head of that many blocks and Q more: ' +
    'Q(k+1) where k ≤ Q.',
  // Of its request queues, which wait as the blocks of a polled tail do.
  search({ queues, drams, blockBytes }) {
    const { perDram, slots } = searchPolled(queues, drams);
    return searchResult({ dramQueueRequests: perDram, readSlots: slots }, blockBytes, true);
  },
});
