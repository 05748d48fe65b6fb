import { LIU } from '../../../contract/sources.js';
import type { WdmDesign } from '../design.js';
import { OPCUT, Pipeline } from '../logic/pipeline.js';

export const opcutBasic: WdmDesign = {
  id: 'opcut-basic',
  summary: 'Packets cut through as light when they can, and otherwise wait in electronic buffers.',
  guarantee: 'Each flow keeps its order, with no speedup.',
  source: LIU,
  parameters: OPCUT,
  hasTies: false,
  sample: { ports: 4, stampBits: 4 },
  remedy: 'cut-through has collapsed; lower the load until the buffers drain, and raise rounds',
  rules: () => ({ isCutThrough: true, cutThroughSlots: 0, neverWastes: true }),
  create: (ledger, { parameters: { rounds, stampBits, wiring } }) =>
    new Pipeline(ledger, {
      rounds,
      stampBits,
      rotates: wiring === 0,
      firstDepth: 0,
      mostDepth: 0,
      isRanked: false,
    }),
};
