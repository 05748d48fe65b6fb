import type { Parameters } from '../../../../machines/setup.js';
import { STALL } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { NONE } from './block-lists.js';
import { TAIL_GAUGES } from './geometry.js';
import { LateIssue } from './late-issue.js';
import type { ReorderHead } from './reorder-head.js';
import type { StripedStore } from './striped-store.js';

export const SPHSD_GAUGES = [...TAIL_GAUGES, 'headBlocks', 'dramQueueRequests', 'readSlots'];
const HEAD_BLOCKS = SPHSD_GAUGES.indexOf('headBlocks');
const DRAM_QUEUE_REQUESTS = SPHSD_GAUGES.indexOf('dramQueueRequests');
const READ_SLOTS = SPHSD_GAUGES.indexOf('readSlots');

export type IssueRule = 'early' | 'late';

/** A power of two. */
export const PREFETCH_SLOTS = 128;

// `words` holds a pair of counts for each DRAM, and then each DRAM's ring of requests, which are pairs too.
// `RequestQueues` would do, but the calls to it that V8 cannot inline cost an eighth of a slot.
const PUSHED = 0;
const SHIFTED = 1;

const QUEUE = 0;
const SLOT = 1;

/** Turns requests for bytes into requests for blocks, and keeps those in a FIFO for each DRAM until they go. */
export class Requester {
  readonly lateIssue: LateIssue | undefined;
  private readonly words: Int32Array;
  /** Of each FIFO; a power of two, so that the counts may wrap. */
  private readonly capacity: number;
  /** By flow: what is left of the last block requested. */
  private readonly coveredBytes: Int32Array;
  /** Scratch space, not state. */
  private readonly dueLists: Int32Array;
  private readonly drams: number;
  private readonly blockBytes: number;

  constructor(
    { queues, drams, blockBytes, latencySlots }: Parameters,
    rule: IssueRule,
    private readonly store: StripedStore,
    private readonly head: ReorderHead,
    private readonly meters: BufferMeters,
  ) {
    const { state } = meters;
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(queues, Math.ceil(latencySlots / drams)) + 1));
    this.words = state.int32(2 * drams * (1 + capacity));
    this.capacity = capacity | 0;
    this.lateIssue =
      rule === 'late' ? new LateIssue(state, this.capacity, queues, drams, latencySlots) : undefined;
    this.coveredBytes = state.int32(queues);
    this.dueLists = new Int32Array(drams * Math.ceil(PREFETCH_SLOTS / drams));
    this.drams = drams;
    this.blockBytes = blockBytes;
  }

  /** Takes the slot's request, if `queue` is one. Then the DRAM issues its oldest, if the rule lets that go. */
  step(dram: number, queue: number, bytes: number): void {
    const { words, coveredBytes, lateIssue, store, head, meters } = this;
    const { slot } = meters;
    let joined = NONE;
    // Only the first piece that touches a block asks for it.
    if (queue >= 0 && (coveredBytes[queue] -= bytes) < 0) {
      coveredBytes[queue] += this.blockBytes;
      joined = store.nextRequestDram(queue);
      const pushed = words[2 * joined + PUSHED];
      const ahead = (pushed - words[2 * joined + SHIFTED]) | 0;
      if (ahead === this.capacity) meters.fail(STALL, queue);
      else {
        const newest = this.place(joined, pushed);
        words[newest + QUEUE] = queue;
        words[newest + SLOT] = slot;
        words[2 * joined + PUSHED] = pushed + 1;
        lateIssue?.queued(joined, ahead + 1, slot, dram);
      }
    }

    const shifted = words[2 * dram + SHIFTED];
    const waiting = (words[2 * dram + PUSHED] - shifted) | 0;
    const oldest = this.place(dram, shifted);
    const requestSlot = words[oldest + SLOT];
    if (waiting !== 0 && (lateIssue === undefined || lateIssue.releases(dram, waiting, requestSlot, slot))) {
      const flow = words[oldest + QUEUE];
      words[2 * dram + SHIFTED] = shifted + 1;
      meters.gauge(READ_SLOTS, slot - requestSlot + this.drams);
      head.expect(dram, requestSlot);
      const fetched = store.fetch(flow, dram);
      // A block taken unfinished is closed, so the flow's next block starts that much sooner.
      if (fetched > 0) coveredBytes[flow] -= this.blockBytes - fetched;
      meters.gauge(HEAD_BLOCKS, head.usedBlocks);
    }
    if (joined >= 0)
      meters.gauge(DRAM_QUEUE_REQUESTS, (words[2 * joined + PUSHED] - words[2 * joined + SHIFTED]) | 0);
  }

  /** Brings the blocks that may be fetched in the next `PREFETCH_SLOTS` into the processor's cache. */
  prefetch(): void {
    const { words, drams, dueLists } = this;
    const turns = dueLists.length / drams;
    let count = 0;
    for (let dram = 0; dram < drams; dram++) {
      const shifted = words[2 * dram + SHIFTED];
      const due = Math.min(turns, (words[2 * dram + PUSHED] - shifted) | 0);
      for (let ahead = 0; ahead < due; ahead++)
        dueLists[count++] = words[this.place(dram, shifted + ahead) + QUEUE] * drams + dram;
    }
    this.store.tail.blocks.prefetch(dueLists, count);
  }

  private place(dram: number, count: number): number {
    return 2 * (this.drams + dram * this.capacity + (count & (this.capacity - 1)));
  }
}
