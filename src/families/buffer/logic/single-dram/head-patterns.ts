import type { Pattern } from '../../design.js';
import type { Source } from '../../machine.js';
import type { BackloggedHead } from './backlogged-head.js';
import { packetsInTurn, randomPackets, roundRobin, shrinkingSet, type Sequence } from './sequences.js';

export function asRequests(order: Sequence): Source {
  return (slot, stimulus) => {
    stimulus.request = order(slot);
  };
}

export const HEAD_PATTERNS: Record<string, Pattern<BackloggedHead>> = {
  random: ({ queues, blockBytes }, _, random) => asRequests(randomPackets(queues, blockBytes, random)),
  'round-robin': ({ queues }) => asRequests(roundRobin(queues)),
  'shrinking-set': ({ queues, blockBytes }, { policy }) =>
    asRequests(shrinkingSet(queues, blockBytes, policy)),
  '65-byte': ({ queues }) => asRequests(packetsInTurn(queues, 65)),
};
