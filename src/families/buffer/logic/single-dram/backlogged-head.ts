import { InputError } from '../../../../kernels/errors.js';
import type { TraceRules } from '../../checker.js';
import type { BufferLogic, Stimulus } from '../../design.js';
import { READ } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { Flight, HeadCache } from './head-cache.js';
import type { HeadGeometry, RefillPolicy } from './refill-policy.js';
import { RequestLine } from './request-line.js';
import { requireSingleUnits } from './stimulus.js';

const [SWAPPED_QUEUE, SWAPPED_ADDRESS] = [0, 1];

/** A head cache alone. It starts full, and the DRAM behind it never runs out of any queue. */
export class BackloggedHead implements BufferLogic {
  private readonly head: HeadCache;
  private readonly flight: Flight;
  private readonly line: RequestLine;
  private readonly nextFetched: Int32Array;
  private readonly swapped: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    private readonly geometry: HeadGeometry,
    headUnits: number,
    readonly policy: RefillPolicy,
  ) {
    const { state } = meters;
    this.head = new HeadCache(meters, geometry.queues, headUnits, geometry.blockUnits);
    this.flight = new Flight(meters, this.head, 1);
    this.line = new RequestLine(state, geometry.lookaheadSlots);
    this.nextFetched = state.int32(geometry.queues, geometry.queueUnits);
    this.swapped = state.int32(2, -1);
    this.head.prime(geometry.queueUnits);
  }

  step(stimulus: Readonly<Stimulus>): void {
    if (stimulus.arrival >= 0)
      throw new InputError('a head cache takes no arrivals; hsd is the whole buffer');
    requireSingleUnits(stimulus);
    const { line } = this;
    const { slot } = this.meters;
    this.flight.land(slot);
    line.enter(slot, stimulus.request);
    this.head.serve(line.enteredIn(slot - this.geometry.lookaheadSlots));
    const queue = this.policy.step(slot, line);
    if (queue >= 0) this.fetch(queue);
  }

  occupancy(): { tailUnits: number; headUnits: number } {
    return { tailUnits: 0, headUnits: this.head.held };
  }

  private fetch(queue: number): void {
    const { meters } = this;
    const { blockUnits } = this.geometry;
    const address = this.nextFetched[queue];
    this.nextFetched[queue] += blockUnits;
    if (meters.strikes('skip-fetch')) return;
    const data = this.blockAt(queue, address);
    meters.emit(READ, queue, data, blockUnits);
    this.flight.send(meters.slot + blockUnits, queue, address, data, blockUnits);
  }

  /** The DRAM holds each block at its own address, unless a fault has exchanged two. */
  private blockAt(queue: number, address: number): number {
    const { swapped } = this;
    const { blockUnits } = this.geometry;
    if (queue === swapped[SWAPPED_QUEUE] && address === swapped[SWAPPED_ADDRESS]) return address - blockUnits;
    if (!this.meters.strikes('swap-blocks')) return address;
    swapped[SWAPPED_QUEUE] = queue;
    return (swapped[SWAPPED_ADDRESS] = address + blockUnits);
  }
}

export function headRules(
  { queues, blockUnits, lookaheadSlots }: HeadGeometry,
  headUnits: number,
): TraceRules {
  return {
    queues,
    blockUnits,
    banks: 1,
    accessSlots: blockUnits,
    separatePorts: true,
    tailUnits: Infinity,
    headUnits,
    leastLatencySlots: lookaheadSlots,
    mostLatencySlots: lookaheadSlots,
  };
}
