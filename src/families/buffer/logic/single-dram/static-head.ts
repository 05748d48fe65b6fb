// What mdqf and mdqfp share: a part of the head for each queue, and a pool as long as the lookahead.
import type { Parameters } from '../../../../machines/setup.js';
import type { BufferDesign } from '../../design.js';
import { BackloggedHead, headRules } from './backlogged-head.js';
import { MDQF_GAUGES, MostDeficitFirst, type HeadGeometry } from './refill-policy.js';

function geometryOf({ queues, blockBytes, lookaheadSlots = 0, queueBytes }: Parameters): HeadGeometry {
  return { queues, blockUnits: blockBytes, lookaheadSlots, queueUnits: queueBytes };
}

function sramBytes(parameters: Parameters): number {
  const { queues, queueUnits, lookaheadSlots } = geometryOf(parameters);
  return queues * queueUnits + lookaheadSlots;
}

export const STATIC_HEAD: Pick<
  BufferDesign<BackloggedHead>,
  'gauges' | 'faults' | 'rules' | 'sramBytes' | 'create'
> = {
  gauges: ['headBytes', ...MDQF_GAUGES],
  faults: ['skip-fetch', 'swap-blocks'],
  rules: (parameters) => headRules(geometryOf(parameters), sramBytes(parameters)),
  sramBytes,
  create(parameters, meters) {
    const geometry = geometryOf(parameters);
    const policy = new MostDeficitFirst(meters, geometry, 1);
    return new BackloggedHead(meters, geometry, sramBytes(parameters), policy);
  },
};
