// Traffic for a whole buffer. No pattern asks for data that has not arrived.
import type { Pattern, Stimulus } from '../../design.js';
import type { Source } from '../../machine.js';
import {
  packetsInTurn,
  randomPackets,
  roundRobin,
  shrinkingSet,
  slotsToAlign,
  type Sequence,
} from './sequences.js';
import type { BufferGeometry, WholeBuffer } from './whole-buffer.js';

export type Stock = Pick<BufferGeometry, 'queues' | 'blockUnits' | 'queueUnits'>;

/** All that most patterns need to see of a buffer. */
export interface Backlogs {
  readonly geometry: Stock;
  backlogOf(queue: number): number;
}

/** Until every queue has its part of the head and all but one unit of a block in the tail. Ends on a tick. */
export function fillAllSlots({ queues, blockUnits, queueUnits }: Stock): number {
  const slots = queues * (queueUnits + blockUnits - 1);
  return slots + slotsToAlign(slots, blockUnits);
}

/** Until every queue reaches from the head into DRAM. Ends on a tick. */
export function stockingSlots({ queues, blockUnits, queueUnits }: Stock): number {
  return queues * blockUnits * (Math.ceil(queueUnits / blockUnits) + 3);
}

function requestIfThere(buffer: Backlogs, queue: number, stimulus: Stimulus): void {
  if (queue >= 0 && buffer.backlogOf(queue) > 0) stimulus.request = queue;
}

/** Stocks the queues, then requests in the given order, and replaces each unit that it takes. */
export function afterStocking(buffer: Backlogs, order: Sequence): Source {
  const start = stockingSlots(buffer.geometry);
  return (slot, stimulus) => {
    stimulus.arrival = slot < start ? slot % buffer.geometry.queues : order(slot - start);
    if (slot >= start) requestIfThere(buffer, stimulus.arrival, stimulus);
  };
}

export const BACKLOG_PATTERNS: Record<string, Pattern<Backlogs>> = {
  /** The backlog swells and drains by turns, so that data takes the DRAM and both bypasses. */
  random(_, buffer, random) {
    const { queues, blockUnits, queueUnits } = buffer.geometry;
    const arrivals = randomPackets(queues, blockUnits, random);
    const requests = randomPackets(queues, blockUnits, random);
    const phaseSlots = 12 * queues * (queueUnits + blockUnits);
    return (slot, stimulus) => {
      const isSwelling = Math.floor(slot / phaseSlots) % 3 === 0;
      const isPause = random.below(isSwelling ? 4 : 6) === 0;
      if (isSwelling || !isPause) stimulus.arrival = arrivals(slot);
      if (isSwelling && isPause) return;
      const queue = requests(slot);
      requestIfThere(
        buffer,
        queue < 0 || buffer.backlogOf(queue) > 0 ? queue : random.below(queues),
        stimulus,
      );
    };
  },
  'round-robin': (_, buffer) => afterStocking(buffer, roundRobin(buffer.geometry.queues)),
  /** In a buffer of cells, a packet one byte longer than a cell takes two. */
  '65-byte': (parameters, buffer) =>
    afterStocking(buffer, packetsInTurn(buffer.geometry.queues, 'cellBytes' in parameters ? 2 : 65)),
};

export const BUFFER_PATTERNS: Record<string, Pattern<WholeBuffer>> = {
  ...BACKLOG_PATTERNS,
  'fill-all'(_, { geometry }) {
    const { queues, blockUnits, queueUnits } = geometry;
    const arrivals = roundRobin(queues, fillAllSlots(geometry) - queues * (queueUnits + blockUnits - 1));
    return (slot, stimulus) => (stimulus.arrival = arrivals(slot));
  },
  'shrinking-set': (_, buffer) =>
    afterStocking(buffer, shrinkingSet(buffer.geometry.queues, buffer.geometry.blockUnits, buffer.policy)),
};

/**
 * Ping-pong's weakness. Blocks for two queues in turn put one queue in each half. Reading the second then forces
 * every write into the first one's half, which fills while the other empties.
 */
export const oneHalf: Pattern<WholeBuffer> = (_, buffer) => {
  const { queues, blockUnits, dramBlocks } = buffer.geometry;
  const inTurn = packetsInTurn(Math.min(2, queues), blockUnits);
  // Enough over half that the reads outlast the room in the tail.
  const stockBlocks = Math.min(dramBlocks, dramBlocks / 2 + 2 * queues + 4);
  let isReading = false;
  return (slot, stimulus) => {
    isReading ||= buffer.store.heldBlocks >= stockBlocks;
    stimulus.arrival = isReading ? 0 : inTurn(slot);
    if (isReading) requestIfThere(buffer, 1 % queues, stimulus);
  };
};
