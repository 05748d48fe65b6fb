import { count, type Parameters } from '../../../machines/setup.js';
import { defineDesign, type Stimulus } from '../design.js';
import { DELIVER, MISS, STALL } from '../events.js';
import { NONE } from '../logic/striped/block-lists.js';
import { filling, MOST_SIZE, TAIL_GAUGES } from '../logic/striped/geometry.js';
import type { StripedBuffer } from '../logic/striped/patterns.js';
import {
  PHSD_COMMON,
  PHSD_PARAMETERS,
  phsdRules,
  phsdStore,
  phsdTailBound,
  phsdTailWorstCases,
} from '../logic/striped/phsd-design.js';
import { RequestQueues } from '../logic/striped/request-queues.js';
import type { BlockTaker, StripedStore } from '../logic/striped/striped-store.js';
import type { BufferMeters } from '../meters.js';

const GAUGES = [...TAIL_GAUGES, 'waitSlots', 'overtakenBlocks'];
const WAIT_SLOTS = GAUGES.indexOf('waitSlots');
const OVERTAKEN_BLOCKS = GAUGES.indexOf('overtakenBlocks');

/** Each DRAM has a turn every `accessSlots`, and its blocks go out as it returns them. */
class PhsdLogic implements StripedBuffer, BlockTaker {
  readonly store: StripedStore;
  private readonly requests: RequestQueues;
  /** By DRAM, the block that it is reading. */
  private readonly flyingQueue: Int32Array;
  private readonly flyingIndex: Int32Array;
  private readonly deliveredBlocks: Int32Array;

  constructor(
    private readonly parameters: Parameters,
    private readonly meters: BufferMeters,
  ) {
    const { queues, drams } = parameters;
    const { state } = meters;
    this.store = phsdStore(parameters, this, meters);
    this.requests = new RequestQueues(state, drams, queues + 1);
    this.flyingQueue = state.int32(drams, NONE);
    this.flyingIndex = state.int32(drams);
    this.deliveredBlocks = state.int32(queues);
  }

  step(stimulus: Readonly<Stimulus>): void {
    const { store, meters, requests } = this;
    const { drams, accessSlots } = this.parameters;
    const { arrival, request } = stimulus;
    if (arrival >= 0) store.arrive(arrival, stimulus.arrivalUnits);
    if (request >= 0) {
      store.claim(request, stimulus.requestUnits);
      if (!requests.push(store.nextRequestDram(request), request, meters.slot)) meters.fail(STALL, request);
    }
    for (let dram = meters.slot % accessSlots; dram < drams; dram += accessSlots) {
      if (this.flyingQueue[dram] !== NONE) this.deliver(dram);
      if (requests.length(dram) > 0) this.issue(dram);
      store.write(dram);
    }
    store.tail.endSlot();
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.store.tail.heldUnits, headUnits: 0 };
  }

  take(dram: number, queue: number, index: number): void {
    this.flyingQueue[dram] = queue;
    this.flyingIndex[dram] = index;
  }

  private deliver(dram: number): void {
    const queue = this.flyingQueue[dram];
    const index = this.flyingIndex[dram];
    this.flyingQueue[dram] = NONE;
    this.meters.emit(DELIVER, queue, index, 1);
    this.meters.gauge(OVERTAKEN_BLOCKS, (index - this.deliveredBlocks[queue]++) | 0);
  }

  private issue(dram: number): void {
    const { meters, store } = this;
    const waitSlots = meters.slot - this.requests.oldestSlot(dram);
    const queue = this.requests.shift(dram);
    meters.gauge(WAIT_SLOTS, waitSlots);
    if (waitSlots > this.parameters.waitSlots) meters.fail(MISS, queue);
    store.fetch(queue, dram);
  }
}

function safeWaitSlots({ queues, drams, accessSlots }: Parameters): number {
  return Math.floor((queues * accessSlots * (drams - 1)) / drams);
}

export const phsd = defineDesign<StripedBuffer>({
  ...PHSD_COMMON,
  id: 'phsd',
  summary: 'Stripes fixed-size blocks over k independent DRAMs, with no head buffer and no order.',
  guarantee:
    'No overflow with ⌈Q(1−1/k)⌉ blocks a DRAM. A request waits at most Q·kmin(1−1/k) slots. Each block is ' +
    'delivered once, but not in order.',
  parameters: [
    ...PHSD_PARAMETERS,
    count(
      'waitSlots',
      'the longest that a request may wait for its DRAM before it counts as a miss',
      0,
      MOST_SIZE,
      safeWaitSlots,
    ),
  ],
  gauges: GAUGES,
  // Swapped blocks would be no fault where no order is promised.
  faults: ['skip-fetch', 'bank-conflict'],
  bounds: (parameters) => [
    phsdTailBound(parameters),
    { parameter: 'waitSlots', safe: safeWaitSlots(parameters), gauge: 'waitSlots', isProven: true },
  ],
  worstCases(parameters) {
    const { queues, drams, accessSlots } = parameters;
    return [
      ...phsdTailWorstCases(parameters),
      ...filling('round-robin', 2 * (queues + 1) * drams, 'waitSlots', queues * (accessSlots - 1)),
    ];
  },
  rules: (parameters) => ({ ...phsdRules(parameters, parameters.waitSlots), mayReorder: true }),
  create: (parameters, meters) => new PhsdLogic(parameters, meters),
});
