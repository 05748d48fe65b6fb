import type { Parameters } from '../../../../machines/setup.js';
import type { BufferLogic, Stimulus } from '../../design.js';
import type { BufferMeters } from '../../meters.js';
import { ReorderHead } from './reorder-head.js';
import { PREFETCH_SLOTS, Requester, type IssueRule } from './requester.js';
import { StripedStore } from './striped-store.js';

/** With fewer flows and DRAMs than this product, the blocks stay in the processor's cache by themselves. */
const LEAST_PREFETCHED_LISTS = 4096;

/**
 * A whole polled SPHSD. A unit is a byte, and slot t is the turn of DRAM t mod k.
 *
 * Each part does its share of a slot in one long method. V8 inlines only about 900 bytes of bytecode into a function,
 * and none of over 460, so each such method has that budget to itself. Split up, they make twice as many calls.
 */
export class SphsdLogic implements BufferLogic {
  readonly store: StripedStore;
  private readonly head: ReorderHead;
  private readonly requester: Requester;
  private readonly drams: number;
  private readonly prefetches: boolean;

  constructor(
    parameters: Parameters,
    rule: IssueRule,
    private readonly meters: BufferMeters,
  ) {
    const { queues, drams, blockBytes, tailBlocks, headBlocks, latencySlots, dramBlocks } = parameters;
    this.drams = drams;
    this.prefetches = queues * drams >= LEAST_PREFETCHED_LISTS;
    this.head = new ReorderHead(queues, drams, latencySlots, headBlocks, meters);
    this.store = new StripedStore(
      { queues, drams, blockUnits: blockBytes, accessSlots: drams, tailBlocks, dramQueueBlocks: tailBlocks },
      dramBlocks,
      this.head,
      meters,
    );
    this.requester = new Requester(parameters, rule, this.store, this.head, meters);
  }

  step(stimulus: Readonly<Stimulus>): void {
    const { store, requester } = this;
    const { arrival, request, requestUnits } = stimulus;
    const { slot } = this.meters;
    const dram = slot % this.drams;
    if (this.prefetches && (slot & (PREFETCH_SLOTS - 1)) === 0) requester.prefetch();
    if (arrival >= 0) store.arrive(arrival, stimulus.arrivalUnits);
    if (request >= 0) store.claim(request, requestUnits);
    requester.lateIssue?.beginTurn(dram);
    this.head.step(dram, request, requestUnits);
    requester.step(dram, request, requestUnits);
    store.write(dram);
    store.tail.endSlot();
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.store.tail.heldUnits, headUnits: this.head.heldUnits };
  }
}
