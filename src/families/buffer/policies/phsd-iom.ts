import { count, type Parameters } from '../../../machines/setup.js';
import { defineDesign, type Stimulus } from '../design.js';
import { DELIVER, STALL } from '../events.js';
import { NONE } from '../logic/striped/block-lists.js';
import { MOST_SIZE, TAIL_GAUGES } from '../logic/striped/geometry.js';
import type { StripedBuffer } from '../logic/striped/patterns.js';
import {
  PHSD_COMMON,
  PHSD_PARAMETERS,
  phsdRules,
  phsdStore,
  phsdTailBound,
  phsdTailWorstCases,
} from '../logic/striped/phsd-design.js';
import type { BlockTaker, StripedStore } from '../logic/striped/striped-store.js';
import type { BufferMeters } from '../meters.js';

const GAUGES = [...TAIL_GAUGES, 'waitSlots', 'pendingRequests'];
const WAIT_SLOTS = GAUGES.indexOf('waitSlots');
const PENDING_REQUESTS = GAUGES.indexOf('pendingRequests');

const PENDING = 0;
const FLYING = 1;

/** Reads in rounds of `accessSlots`, each a matching of requests to DRAMs that keeps every flow in order. */
class InOrderLogic implements StripedBuffer, BlockTaker {
  readonly store: StripedStore;
  /** Requests, oldest first. */
  private readonly pendingQueue: Int32Array;
  private readonly pendingDram: Int32Array;
  private readonly pendingSlot: Int32Array;
  /** The blocks of the round under way, in the order taken. */
  private readonly flyingQueue: Int32Array;
  private readonly flyingIndex: Int32Array;
  /** The last round, named by its slot, that used each DRAM and that passed over each flow. */
  private readonly usedSlot: Int32Array;
  private readonly passedSlot: Int32Array;
  private readonly counts: Int32Array;

  constructor(
    private readonly parameters: Parameters,
    private readonly meters: BufferMeters,
  ) {
    const { queues, drams, pendingRequests } = parameters;
    const { state } = meters;
    this.store = phsdStore(parameters, this, meters);
    this.pendingQueue = state.int32(pendingRequests);
    this.pendingDram = state.int32(pendingRequests);
    this.pendingSlot = state.int32(pendingRequests);
    this.flyingQueue = state.int32(drams);
    this.flyingIndex = state.int32(drams);
    this.usedSlot = state.int32(drams, NONE);
    this.passedSlot = state.int32(queues, NONE);
    this.counts = state.int32(2);
  }

  hasRequestRoom(): boolean {
    return this.counts[PENDING] < this.pendingQueue.length;
  }

  step(stimulus: Readonly<Stimulus>): void {
    const { store } = this;
    const { drams, accessSlots } = this.parameters;
    const turn = this.meters.slot % accessSlots;
    if (stimulus.arrival >= 0) store.arrive(stimulus.arrival, stimulus.arrivalUnits);
    if (stimulus.request >= 0) this.request(stimulus.request, stimulus.requestUnits);
    if (turn === accessSlots - 1) {
      this.deliverRound();
      this.matchRound();
    }
    for (let dram = turn; dram < drams; dram += accessSlots) store.write(dram);
    store.tail.endSlot();
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.store.tail.heldUnits, headUnits: 0 };
  }

  take(_dram: number, queue: number, index: number): void {
    const at = this.counts[FLYING]++;
    this.flyingQueue[at] = queue;
    this.flyingIndex[at] = index;
  }

  private request(queue: number, units: number): void {
    this.store.claim(queue, units);
    if (!this.hasRequestRoom()) {
      this.meters.fail(STALL, queue);
      return;
    }
    this.setPending(this.counts[PENDING]++, queue, this.store.nextRequestDram(queue), this.meters.slot);
    this.meters.gauge(PENDING_REQUESTS, this.counts[PENDING]);
  }

  private deliverRound(): void {
    for (let at = 0; at < this.counts[FLYING]; at++)
      this.meters.emit(DELIVER, this.flyingQueue[at], this.flyingIndex[at], 1);
    this.counts[FLYING] = 0;
  }

  private matchRound(): void {
    const { meters, usedSlot, passedSlot, counts } = this;
    const { slot } = meters;
    let kept = 0;
    for (let at = 0; at < counts[PENDING]; at++) {
      const queue = this.pendingQueue[at];
      const dram = this.pendingDram[at];
      if (usedSlot[dram] === slot || passedSlot[queue] === slot) {
        passedSlot[queue] = slot;
        this.setPending(kept++, queue, dram, this.pendingSlot[at]);
      } else {
        usedSlot[dram] = slot;
        meters.gauge(WAIT_SLOTS, slot - this.pendingSlot[at]);
        this.store.fetch(queue, dram);
      }
    }
    counts[PENDING] = kept;
  }

  private setPending(at: number, queue: number, dram: number, slot: number): void {
    this.pendingQueue[at] = queue;
    this.pendingDram[at] = dram;
    this.pendingSlot[at] = slot;
  }
}

export const phsdIom = defineDesign<StripedBuffer>({
  ...PHSD_COMMON,
  id: 'phsd-iom',
  summary: 'PHSD with a matching each round that keeps every flow in order.',
  guarantee:
    "Each flow is delivered in order, from PHSD's tail. No bound on the wait is known: measure it for your traffic.",
  parameters: [
    ...PHSD_PARAMETERS,
    count(
      'pendingRequests',
      'the requests that may wait, past which one is a stall',
      1,
      MOST_SIZE,
      ({ queues, drams }) => 4 * queues * drams,
    ),
  ],
  gauges: GAUGES,
  faults: ['skip-fetch', 'bank-conflict', 'swap-blocks'],
  bounds: (parameters) => [phsdTailBound(parameters)],
  worstCases: phsdTailWorstCases,
  // Every round takes at least the oldest request, which is all that limits the wait.
  rules: (parameters) => phsdRules(parameters, parameters.pendingRequests * parameters.accessSlots),
  create: (parameters, meters) => new InOrderLogic(parameters, meters),
});
