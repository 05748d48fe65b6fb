import type { BufferMachine, Parameters, Stimulus } from '../../design.js';
import { STALL } from '../../events.js';
import type { Instruments } from '../../instruments.js';
import { NONE } from './block-lists.js';
import { TAIL_GAUGES } from './geometry.js';
import { LateIssue } from './late-issue.js';
import { ReorderHead } from './reorder-head.js';
import { RequestQueues } from './request-queues.js';
import { StripedStore } from './striped-store.js';

export const SPHSD_GAUGES = [...TAIL_GAUGES, 'headBlocks', 'dramQueueRequests', 'readSlots'];
const HEAD_BLOCKS = SPHSD_GAUGES.indexOf('headBlocks');
const DRAM_QUEUE_REQUESTS = SPHSD_GAUGES.indexOf('dramQueueRequests');
const READ_SLOTS = SPHSD_GAUGES.indexOf('readSlots');

export type IssueRule = 'early' | 'late';

/** A whole polled SPHSD. A unit is a byte, and slot t is the turn of DRAM t mod k. */
export class SphsdMachine implements BufferMachine {
  readonly store: StripedStore;
  private readonly head: ReorderHead;
  private readonly requests: RequestQueues;
  private readonly lateIssue: LateIssue | undefined;
  /** By flow: what is left of the last block requested. */
  private readonly coveredBytes: Int32Array;
  private readonly drams: number;
  private readonly blockBytes: number;

  constructor(
    parameters: Parameters,
    rule: IssueRule,
    private readonly instruments: Instruments,
  ) {
    const { queues, drams, blockBytes, tailBlocks, headBlocks, latencySlots, dramBlocks } = parameters;
    const { state } = instruments;
    this.drams = drams;
    this.blockBytes = blockBytes;
    this.head = new ReorderHead(queues, drams, latencySlots, headBlocks, instruments);
    this.store = new StripedStore(
      { queues, drams, blockUnits: blockBytes, accessSlots: drams, tailBlocks, dramQueueBlocks: tailBlocks },
      dramBlocks,
      this.head,
      instruments,
    );
    this.requests = new RequestQueues(state, drams, Math.max(queues, Math.ceil(latencySlots / drams)) + 1);
    this.lateIssue =
      rule === 'late' ? new LateIssue(state, this.requests.capacity, queues, drams, latencySlots) : undefined;
    this.coveredBytes = state.int32(queues);
  }

  step(stimulus: Readonly<Stimulus>): void {
    const { store } = this;
    const { arrival, request, requestUnits } = stimulus;
    const dram = this.instruments.slot % this.drams;
    if (arrival >= 0) store.arrive(arrival, stimulus.arrivalUnits);
    if (request >= 0) store.claim(request, requestUnits);
    this.lateIssue?.beginTurn(dram);
    this.head.step(dram, request, requestUnits);
    const joined = request >= 0 ? this.request(request, requestUnits, dram) : NONE;
    this.poll(dram);
    if (joined >= 0) this.instruments.gauge(DRAM_QUEUE_REQUESTS, this.requests.length(joined));
    store.write(dram);
    store.tail.endSlot();
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.store.tail.heldUnits, headUnits: this.head.heldUnits };
  }

  /** Only the first piece that touches a block asks for it. Gives the DRAM asked, or NONE. */
  private request(queue: number, bytes: number, polledDram: number): number {
    const { instruments, requests } = this;
    if ((this.coveredBytes[queue] -= bytes) >= 0) return NONE;
    this.coveredBytes[queue] += this.blockBytes;
    const dram = this.store.nextRequestDram(queue);
    if (requests.push(dram, queue, instruments.slot))
      this.lateIssue?.queued(dram, requests.length(dram), instruments.slot, polledDram);
    else instruments.fail(STALL, queue);
    return dram;
  }

  /** Issues the DRAM's oldest request, if it has one and the rule lets it go. */
  private poll(dram: number): void {
    const { instruments, head, lateIssue, requests, store } = this;
    const waiting = requests.length(dram);
    if (waiting === 0) return;
    const requestSlot = requests.oldestSlot(dram);
    if (lateIssue !== undefined && !lateIssue.releases(dram, waiting, requestSlot, instruments.slot)) return;
    instruments.gauge(READ_SLOTS, instruments.slot - requestSlot + this.drams);
    head.expect(dram, requestSlot);
    const queue = requests.shift(dram);
    const bytes = store.fetch(queue, dram);
    // A block taken unfinished is closed, so the flow's next block starts that much sooner.
    if (bytes > 0) this.coveredBytes[queue] -= this.blockBytes - bytes;
    instruments.gauge(HEAD_BLOCKS, head.usedBlocks);
  }
}
