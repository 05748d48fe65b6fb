// The orders in which the named patterns visit queues, for use as arrivals or as requests.
import type { Random } from '../../../../kernels/random.js';

/** Called for slots 0, 1, 2 and so on. Gives a queue, or -1 for an idle slot. */
export type Sequence = (slot: number) => number;

/** The idle slots to put before a stretch so that it ends on a block tick. */
export function slotsToAlign(stretchSlots: number, blockUnits: number): number {
  return (blockUnits - (stretchSlots % blockUnits)) % blockUnits;
}

export function roundRobin(queues: number, idleSlots = 0): Sequence {
  return (slot) => (slot < idleSlots ? -1 : (slot - idleSlots) % queues);
}

/** Each queue in turn gets a packet of this length. */
export function packetsInTurn(queues: number, packetUnits: number): Sequence {
  return (slot) => Math.floor(slot / packetUnits) % queues;
}

/** Single units and packets of up to two blocks, to random queues, with a few idle slots between. */
export function randomPackets(queues: number, blockUnits: number, random: Random): Sequence {
  let [queue, unitsLeft] = [0, 0];
  return () => {
    if (unitsLeft === 0) {
      const kind = random.below(32);
      if (kind === 0) return -1;
      queue = random.below(queues);
      unitsLeft = kind < 24 ? 1 : 1 + random.below(2 * blockUnits);
    }
    unitsLeft--;
    return queue;
  };
}

/**
 * Takes every queue to one short of a block. Then it goes round the queues that the policy has not yet chosen,
 * until only the survivors are left to share every slot.
 */
export function shrinkingSet(
  queues: number,
  blockUnits: number,
  policy: { readonly lastChosen: number },
  survivors = 1,
): Sequence {
  const idleSlots = slotsToAlign(queues * (blockUnits - 1), blockUnits);
  const isDropped = new Uint8Array(queues);
  const next = Int32Array.from(isDropped, (_, queue) => (queue + 1) % queues);
  let [members, last] = [queues, queues - 1];
  return (slot) => {
    if (slot < idleSlots) return -1;
    const { lastChosen } = policy;
    if (members > survivors && lastChosen >= 0 && !isDropped[lastChosen]) {
      isDropped[lastChosen] = 1;
      members--;
    }
    while (isDropped[next[last]]) next[last] = next[next[last]];
    return (last = next[last]);
  };
}

/** What the shrinking set does to MDQF, from its total deficit alone: each tick adds a block and drops the largest share. */
export function shrinkingSetPeak(queues: number, blockUnits: number): { peak: number; slots: number } {
  let deficit = queues * (blockUnits - 1) + blockUnits;
  for (let members = queues; members > 1; members--) deficit += blockUnits - Math.ceil(deficit / members);
  // The last queue is drawn on for b - 1 more slots while its block is on the way.
  return { peak: deficit + blockUnits - 1, slots: (2 * queues + 3) * blockUnits };
}

/**
 * The same for MDQFP. Its queues turn critical in the order that MDQF chooses them, so the fetches are MDQF's, and a
 * queue is drawn on most just before its block lands, by the requests that entered at least x slots earlier.
 */
export function delayedShrinkingSetPeak(
  queues: number,
  blockUnits: number,
  lookaheadSlots: number,
): { peak: number; slots: number } {
  // The members' deficit after tick 0, when each is one short of a block, and after each tick that drops one.
  const deficits = [queues * (blockUnits - 1)];
  for (let members = queues; members > 1; members--) {
    const deficit = deficits[queues - members] + blockUnits;
    deficits.push(deficit - Math.ceil(deficit / members));
  }
  let peak = 0;
  for (let queue = 0; queue < queues; queue++) {
    // From tick 0. Every queue but the last gets no request after the tick that chooses it.
    const lastSlot = queue < queues - 1 ? (queue + 1) * blockUnits : Infinity;
    const slot = Math.min(lastSlot, (queue + 2) * blockUnits - 1 - lookaheadSlots);
    const tick = Math.max(0, Math.min(queue, Math.floor(slot / blockUnits)));
    const deficit = deficits[tick] + slot - tick * blockUnits;
    peak = Math.max(peak, Math.ceil((deficit - (queue - tick)) / (queues - tick)));
  }
  return { peak, slots: (2 * queues + 3) * blockUnits + lookaheadSlots };
}
