import { choice, count } from '../../../machines/setup.js';
import type { WdmDesign } from '../design.js';
import { MOST_DEPTH, OPCUT, Pipeline } from '../logic/pipeline.js';
import { opcutBasic } from './opcut-basic.js';

export const opcutPipelined: WdmDesign = {
  ...opcutBasic,
  id: 'opcut-pipelined',
  summary: "OpCut with a schedule spread over several slots, each stage serving one rank of the flows' ages.",
  guarantee: 'Each flow keeps its order, and at depth 2 no packet is granted twice.',
  parameters: [
    ...OPCUT,
    count('depth', 'the stages, and the slots that an input is delayed', 1, MOST_DEPTH, 2),
    choice('stages', 'one rank to a stage, or the baseline of one round over all heads', [
      'ranked',
      'p-islip',
    ]),
  ],
  rules: ({ depth, stages }) => ({
    isCutThrough: true,
    cutThroughSlots: depth,
    neverWastes: depth <= 2 && stages === 0,
  }),
  create: (ledger, { parameters: { rounds, stampBits, wiring, depth, stages } }) =>
    new Pipeline(ledger, {
      rounds: stages === 0 ? rounds : 1,
      stampBits,
      rotates: wiring === 0,
      firstDepth: depth,
      mostDepth: depth,
      isRanked: stages === 0,
    }),
};
