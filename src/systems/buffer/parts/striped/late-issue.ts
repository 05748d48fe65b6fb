import type { State } from '../../../state.js';
import { dramAfter } from './geometry.js';
import type { RequestQueues } from './request-queues.js';

// `words` holds a record for each DRAM.
const DRAM_WORDS = 4;
/** Flows whose next block request is for this DRAM. */
const NEXT_FLOWS = 0;
/** k for each request issued. */
const SERVED_SLOTS = 1;
const KEYS_FROM = 2;
const KEYS_TO = 3;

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
  /** By DRAM, a ring of the keys that may yet be the least, ascending. Keys wrap, so compare their differences. */
  private readonly keys: Int32Array;
  private readonly nearness: Int32Array;

  constructor(
    state: State,
    private readonly requests: RequestQueues,
    private readonly queues: number,
    private readonly drams: number,
    private readonly latencySlots: number,
  ) {
    this.words = state.int32(DRAM_WORDS * drams);
    this.words[NEXT_FLOWS] = queues;
    this.keys = state.int32(drams * requests.capacity);
    this.nearness = state.int32(1);
  }

  /** Call first in every slot. The turn moves one DRAM further from every flow but those that it reaches. */
  beginTurn(dram: number): void {
    this.nearness[0] += this.drams * this.words[DRAM_WORDS * dram + NEXT_FLOWS] - this.queues;
  }

  /** Call once a request has joined its queue, in the turn of `polledDram`. Its flow's rotation has moved on. */
  queued(dram: number, slot: number, polledDram: number): void {
    const { words, keys, drams } = this;
    const record = DRAM_WORDS * dram;
    words[record + NEXT_FLOWS]--;
    words[DRAM_WORDS * dramAfter(dram, drams) + NEXT_FLOWS]++;
    this.nearness[0] += dram === polledDram ? 1 - drams : 1;

    const key = (slot - words[record + SERVED_SLOTS] - this.requests.length(dram) * drams) | 0;
    const from = words[record + KEYS_FROM];
    let to = words[record + KEYS_TO];
    while (to !== from && ((keys[this.place(dram, to - 1)] - key) | 0) > 0) to = (to - 1) | 0;
    keys[this.place(dram, to)] = key;
    words[record + KEYS_TO] = to + 1;
  }

  /** Whether the DRAM's oldest request, which must exist, is to go now. If so the caller must issue it. */
  releases(dram: number, slot: number): boolean {
    const { words, drams, latencySlots, requests } = this;
    const record = DRAM_WORDS * dram;
    const leastKey = this.keys[this.place(dram, words[record + KEYS_FROM])];
    const waitingSlack = (leastKey + words[record + SERVED_SLOTS] + latencySlots - drams - slot) | 0;
    const futureSlack = latencySlots - (requests.length(dram) + 1) * drams - this.nearness[0];
    if (waitingSlack >= 0 && futureSlack >= 0) return false;
    words[record + SERVED_SLOTS] += drams;
    if (((requests.oldestSlot(dram) - words[record + SERVED_SLOTS]) | 0) === leastKey)
      words[record + KEYS_FROM]++;
    return true;
  }

  private place(dram: number, count: number): number {
    const { capacity } = this.requests;
    return dram * capacity + (count & (capacity - 1));
  }
}
