import type { State } from '../../../../machines/state.js';
import { dramAfter } from './geometry.js';

// `words` holds a register, a record for each DRAM, and then each DRAM's ring of the keys that may yet be the least,
// ascending. Keys wrap, so compare their differences.
const NEARNESS = 0;

const DRAM_WORDS = 4;
/** Flows whose next block request is for this DRAM. */
const NEXT_FLOWS = 1;
/** k for each request issued. */
const SERVED_SLOTS = 2;
const KEYS_FROM = 3;
const KEYS_TO = 4;

/**
 * MaRBD's test: may a DRAM skip its turn? Only if every request that waits for it, and the next that each flow
 * could send it, would still finish in time. Neither half needs a scan.
 *
 * The m-th waiting request is in time if now + (m+1)k ≤ its slot + the latency, so only the least key, its slot
 * − mk, matters: a sliding minimum. A flow that needs d ≤ k requests to reach the DRAM brings k slots of work in d
 * slots, so the last future request is the tightest, by the sum over flows of k − d: their *nearness*.
 */
export class LateIssue {
  private readonly words: Int32Array;

  /** `capacity` is that of a DRAM's request queue: a power of two. */
  constructor(
    state: State,
    private readonly capacity: number,
    private readonly queues: number,
    private readonly drams: number,
    private readonly latencySlots: number,
  ) {
    this.words = state.int32(this.ringOf(drams));
    this.words[NEXT_FLOWS] = queues;
  }

  /** Call first in every slot. The turn moves one DRAM further from every flow but those that it reaches. */
  beginTurn(dram: number): void {
    const { words } = this;
    words[NEARNESS] += this.drams * words[DRAM_WORDS * dram + NEXT_FLOWS] - this.queues;
  }

  /** Call once a request is the last of `waiting`, in the turn of `polledDram`. Its flow's rotation has moved on. */
  queued(dram: number, waiting: number, slot: number, polledDram: number): void {
    const { words, drams } = this;
    const record = DRAM_WORDS * dram;
    words[record + NEXT_FLOWS]--;
    words[DRAM_WORDS * dramAfter(dram, drams) + NEXT_FLOWS]++;
    words[NEARNESS] += 1 - drams * +(dram === polledDram);

    const key = (slot - words[record + SERVED_SLOTS] - waiting * drams) | 0;
    const ring = this.ringOf(dram);
    const mask = this.capacity - 1;
    const from = words[record + KEYS_FROM];
    let to = words[record + KEYS_TO];
    while (to !== from && ((words[ring + ((to - 1) & mask)] - key) | 0) > 0) to = (to - 1) | 0;
    words[ring + (to & mask)] = key;
    words[record + KEYS_TO] = to + 1;
  }

  /** Whether the oldest of the DRAM's `waiting` requests is to go now. If so the caller must issue it. */
  releases(dram: number, waiting: number, oldestSlot: number, slot: number): boolean {
    const { words, drams, latencySlots } = this;
    const record = DRAM_WORDS * dram;
    const from = words[record + KEYS_FROM];
    const leastKey = words[this.ringOf(dram) + (from & (this.capacity - 1))];
    const servedSlots = words[record + SERVED_SLOTS];
    const waitingSlack = (leastKey + servedSlots + latencySlots - drams - slot) | 0;
    const futureSlack = latencySlots - (waiting + 1) * drams - words[NEARNESS];
    // Signs and comparisons are used as numbers here, since they are too hard to predict for branches.
    if ((waitingSlack | futureSlack) >= 0) return false;
    words[record + SERVED_SLOTS] = servedSlots + drams;
    words[record + KEYS_FROM] = from + +(((oldestSlot - servedSlots - drams) | 0) === leastKey);
    return true;
  }

  private ringOf(dram: number): number {
    return 1 + DRAM_WORDS * this.drams + dram * this.capacity;
  }
}
