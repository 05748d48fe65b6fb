import { polledBlocks, sphsdLatencySlots } from '../bounds.js';
import { defineDesign } from '../design.js';
import { sphsdDesign } from '../logic/striped/sphsd-design.js';

export const sphsdMarbd = defineDesign({
  ...sphsdDesign({
    rule: 'late',
    isProven: false,
    wholeBlocks: ({ queues, drams, latencySlots }) =>
      polledBlocks(queues, drams) + drams + Math.max(0, latencySlots - sphsdLatencySlots(queues, drams)),
    // Round-robin is the worst only where its phase cannot matter: where Q − 1 and k have no common factor.
    worstPatterns: ({ queues, drams, latencySlots }) =>
      2 * polledBlocks(queues, drams) === queues * (drams - 1) &&
      latencySlots === sphsdLatencySlots(queues, drams)
        ? { whole: 'round-robin', partlyRead: 'P1' }
        : undefined,
  }),
  id: 'sphsd-marbd',
  summary: 'A whole SPHSD buffer whose head reads each block as late as is safe.',
  guarantee:
    'Unproven, and seen in simulation only: the latency of sphsd-mirbd with a head of about Q(k+1)/2 + k blocks.',
});
