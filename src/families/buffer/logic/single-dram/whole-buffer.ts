import { InputError } from '../../../../kernels/errors.js';
import type { BufferLogic, Stimulus } from '../../design.js';
import { REFUSAL, SHORTCUT } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { BlockStore } from './block-store.js';
import type { DramController } from './dram-controllers.js';
import { Flight, HeadCache } from './head-cache.js';
import type { HeadGeometry, RefillPolicy } from './refill-policy.js';
import { RequestLine } from './request-line.js';
import { requireSingleUnits } from './stimulus.js';
import { ABSENT } from './tagged-memory.js';
import { TailPool } from './tail-pool.js';

export interface BufferGeometry extends HeadGeometry {
  /** From a request to its answer: the lookahead, and any latency register. */
  readonly delaySlots: number;
  readonly headUnits: number;
  readonly tailUnits: number;
  /** The tail's bound. While the DRAM is full, arrivals are refused at this level. */
  readonly safeTailUnits: number;
  readonly dramBlocks: number;
  readonly mostReadsInFlight: number;
}

/** The gauges that every whole buffer starts with. */
export function bufferGauges(unit: 'Bytes' | 'Cells'): string[] {
  return [`head${unit}`, `tail${unit}`, 'dramBlocks', 'strandedBlocks'];
}

const TAIL_GAUGE = 1;

/**
 * Tail, DRAM and head. Each queue has a mark, which a fetch raises by a block. Units below it have space in the
 * head and go straight there, so the policy may treat every queue as backlogged, and blocks stay aligned.
 */
export class WholeBuffer implements BufferLogic {
  readonly store: BlockStore;
  private readonly tail: TailPool;
  private readonly head: HeadCache;
  private readonly dram: DramController;
  private readonly reads: Flight;
  private readonly cutThroughs: Flight;
  private readonly line: RequestLine;
  private readonly marks: Int32Array;
  private readonly requested: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    readonly geometry: BufferGeometry,
    readonly policy: RefillPolicy,
    controllerOf: (store: BlockStore) => DramController,
  ) {
    const { state } = meters;
    const { queues, blockUnits, queueUnits } = geometry;
    this.tail = new TailPool(meters, queues, blockUnits, geometry.tailUnits, queueUnits);
    this.head = new HeadCache(meters, queues, geometry.headUnits, 1);
    this.reads = new Flight(meters, this.head, geometry.mostReadsInFlight);
    this.cutThroughs = new Flight(meters, this.head, 1);
    this.store = new BlockStore(meters, this.tail, this.reads, blockUnits, geometry.dramBlocks);
    this.dram = controllerOf(this.store);
    this.line = new RequestLine(state, geometry.delaySlots);
    this.marks = state.int32(queues, queueUnits);
    this.requested = state.int32(queues);
  }

  /** The queue whose request is answered in this slot, or -1. */
  get dueQueue(): number {
    return this.line.enteredIn(this.meters.slot - this.geometry.delaySlots);
  }

  /** Whether an arrival that needs the tail would be turned away. */
  get isRefusing(): boolean {
    const { tail, geometry } = this;
    return tail.isBackedUp && tail.held >= Math.min(geometry.tailUnits, geometry.safeTailUnits);
  }

  /** The units that may still be requested. */
  backlogOf(queue: number): number {
    return this.tail.arrived[queue] - this.requested[queue];
  }

  step(stimulus: Readonly<Stimulus>): void {
    requireSingleUnits(stimulus);
    const { arrival, request } = stimulus;
    const { line } = this;
    const { slot } = this.meters;
    this.reads.land(slot);
    this.cutThroughs.land(slot);
    if (arrival >= 0) this.admit(arrival);
    if (request >= 0) {
      if (this.backlogOf(request) === 0)
        throw new InputError(`queue ${request} is asked for data that has not arrived`);
      this.requested[request]++;
    }
    line.enter(slot, request);
    this.head.serve(this.dueQueue);
    const queue = this.policy.step(slot, line);
    if (queue >= 0) this.fetch(queue);
    this.dram.step(slot);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: this.tail.held, headUnits: this.head.held };
  }

  private admit(queue: number): void {
    const { meters, tail } = this;
    if (tail.arrived[queue] < this.marks[queue]) this.head.writeDirect(queue, tail.arrived[queue]++);
    else if (this.isRefusing) meters.emit(REFUSAL, queue, 0, 1);
    else tail.store(queue);
    meters.gauge(TAIL_GAUGE, tail.held);
  }

  private fetch(queue: number): void {
    const { meters, tail } = this;
    const { blockUnits } = this.geometry;
    const address = this.marks[queue];
    this.marks[queue] += blockUnits;
    if (address < tail.unclaimed[queue]) {
      this.dram.fetch(queue, address);
      return;
    }
    // Cut-through takes what the tail has of the block. The rest will come by direct write.
    const units = Math.min(blockUnits, tail.arrived[queue] - tail.claim(queue));
    const data = units > 0 ? tail.drain(queue, address, units) : ABSENT;
    if (data === ABSENT) return;
    meters.emit(SHORTCUT, queue, data, units);
    this.cutThroughs.send(meters.slot + blockUnits, queue, address, data, units);
  }
}
