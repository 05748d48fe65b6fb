// Judges a buffer by its trace alone. It imports types only, so that it cannot share a mistake with a design.
import type { Violation } from '../../machines/replay.js';
import type { EventKind } from './events.js';

export interface TraceRules {
  readonly queues: number;
  /** Every DRAM access moves exactly this many units of one queue. */
  readonly blockUnits: number;
  readonly banks: number;
  /** A bank may start one access in this many slots; with `separatePorts`, one read and one write. */
  readonly accessSlots: number;
  readonly separatePorts: boolean;
  /** The most at the end of any slot. Infinity where the design leaves that half out. */
  readonly tailUnits: number;
  readonly headUnits: number;
  /** A request is answered in full, this many slots later. */
  readonly leastLatencySlots: number;
  readonly mostLatencySlots: number;
  /** Whether a queue's units may be delivered out of order. Each is still delivered once. */
  readonly mayReorder?: boolean;
  /** Whether one delivery of fewer units than were requested answers a request. */
  readonly mayAnswerShort?: boolean;
  /** Present if the stimuli are for logical queues, which are renamed to the `queues` that the moves are for. */
  readonly names?: NameRules;
}

export interface NameRules {
  readonly logicalQueues: number;
  /** They share the banks equally, and physical queue p keeps to group p mod `groups`. */
  readonly groups: number;
  readonly groupCapacityBlocks: number;
}

export interface TraceEvent {
  readonly slot: number;
  readonly kind: EventKind;
  readonly queue: number;
  readonly index: number;
  readonly units: number;
  readonly bank: number;
}

/** Where a trace begins. Of units that came before it, the checker believes the first thing that it is told. */
export interface TraceStart {
  readonly slot: number;
  readonly tailUnits: number;
  readonly headUnits: number;
}

type Place = 'line' | 'tail' | 'DRAM' | 'flight' | 'head';

const MOVES: Partial<Record<EventKind, { from: readonly Place[]; to: Place }>> = {
  store: { from: ['line'], to: 'tail' },
  direct: { from: ['line'], to: 'head' },
  write: { from: ['tail'], to: 'DRAM' },
  read: { from: ['DRAM'], to: 'flight' },
  shortcut: { from: ['tail', 'DRAM'], to: 'flight' },
  land: { from: ['flight'], to: 'head' },
  deliver: { from: ['head', 'flight'], to: 'line' },
};

interface QueueRecord {
  /** Units now on their way. Those resting in DRAM are left out, so that a long run needs no more memory. */
  readonly places: Map<number, Place>;
  /** Units from here on arrived inside the trace. */
  firstStored: number;
  nextStored: number | undefined;
  nextDelivered: number | undefined;
  /** Where order is not promised, units below the first that the trace delivers may still be on their way. */
  firstInOrder: number;
  /** Delivered ahead of `nextDelivered`, where that is allowed. */
  readonly deliveredEarly: Set<number>;
  readonly requests: { readonly slot: number; units: number }[];
  /** Deliveries that were taken as answers, but may have been for requests from before the trace. */
  doubtfulAnswers: number;
}

/** Replays events against Q plain FIFOs behind a delay line, and keeps the first violation. */
export class TraceChecker {
  violation: Violation | undefined;
  private readonly records = new Map<number, QueueRecord>();
  private readonly busyUntil = new Map<number, number>();
  private readonly held: Record<Place, number>;
  /** Requests in order of arrival, as [slot, queue], from `oldest` on. */
  private pending: [number, number][] = [];
  private oldest = 0;
  private slot: number;
  private unstoredUnits = 0;

  constructor(
    protected readonly rules: TraceRules,
    protected readonly start: TraceStart,
  ) {
    this.slot = start.slot;
    this.held = { line: 0, DRAM: 0, flight: 0, tail: start.tailUnits, head: start.headUnits };
  }

  take(event: TraceEvent): void {
    const { slot, kind, queue, units } = event;
    this.finish(slot);
    if (this.violation) return;
    if (kind === 'miss' || kind === 'overflow' || kind === 'stall')
      this.fail(`a ${kind} on queue ${queue}`.replace('a o', 'an o'));
    else if (slot < this.slot) this.fail(`an event of slot ${slot} comes out of order`);
    else if (queue < 0 || queue >= this.rules.queues || units < 1 || units > 2 ** 20)
      this.fail(`a ${kind} of ${units} units names queue ${queue}`);
    else if (kind === 'arrival') this.unstoredUnits += units;
    else if (kind === 'refusal') this.unstoredUnits -= units;
    else if (kind === 'request') this.request(event);
    else if (kind in MOVES) this.move(event);
    else this.fail(`this design has no ${kind} events`);
  }

  /** Closes every slot before this one. */
  finish(slot: number): void {
    if (slot <= this.slot || this.violation) return;
    const { tailUnits, headUnits, mostLatencySlots } = this.rules;
    if (this.held.tail > tailUnits)
      this.fail(`the tail holds ${this.held.tail} units, over its ${tailUnits}`);
    if (this.held.head > headUnits)
      this.fail(`the head holds ${this.held.head} units, over its ${headUnits}`);
    if (this.unstoredUnits < 0) this.fail('more was stored than arrived');
    for (
      ;
      this.oldest < this.pending.length && this.pending[this.oldest][0] + mostLatencySlots < slot;
      this.oldest++
    ) {
      const [asked, queue] = this.pending[this.oldest];
      if (this.recordOf(queue).requests.at(0)?.slot !== asked) continue;
      this.violation ??= {
        slot: asked + mostLatencySlots,
        message: `the request of slot ${asked} for queue ${queue} is not answered`,
      };
    }
    if (2 * this.oldest > this.pending.length)
      [this.pending, this.oldest] = [this.pending.slice(this.oldest), 0];
    this.slot = slot;
  }

  private request({ slot, queue, units }: TraceEvent): void {
    this.recordOf(queue).requests.push({ slot, units });
    this.pending.push([slot, queue]);
  }

  private move(event: TraceEvent): void {
    const { kind, queue, index, units } = event;
    const { from = [], to = 'line' } = MOVES[kind] ?? {};
    const record = this.recordOf(queue);
    if (kind === 'write' || kind === 'read') this.access(event);
    if (from[0] === 'line') this.enter(record, event);
    for (let unit = index; unit < index + units && !this.violation; unit++) {
      const place = from[0] === 'line' ? 'line' : (this.placeOf(record, unit) ?? from[0]);
      if (!from.includes(place))
        this.fail(
          `a ${kind} takes unit ${unit} of queue ${queue}, which is ${place === 'line' ? 'not in the buffer' : `in ${place}`}`,
        );
      // With no head, a unit of unknown place leaves from flight. One seen to land leaves within its slot.
      const isFromFlight = place === 'head' && this.rules.headUnits === 0 && !record.places.has(unit);
      this.held[isFromFlight ? 'flight' : place]--;
      this.held[to]++;
      if (to === 'line' || to === 'DRAM') record.places.delete(unit);
      else record.places.set(unit, to);
    }
    if (kind === 'deliver') this.deliver(record, event);
  }

  private placeOf(record: QueueRecord, unit: number): Place | undefined {
    const known = record.places.get(unit);
    if (known) return known;
    if (unit >= (record.nextStored ?? Infinity) || record.deliveredEarly.has(unit)) return 'line';
    if (unit >= record.firstInOrder && unit < (record.nextDelivered ?? 0) && !this.mayPredate())
      return 'line';
    return unit >= record.firstStored ? 'DRAM' : undefined;
  }

  private enter(record: QueueRecord, { queue, index, units }: TraceEvent): void {
    if (index !== (record.nextStored ?? index))
      this.fail(`queue ${queue} stores unit ${index} when ${record.nextStored ?? 0} is next`);
    record.firstStored = Math.min(record.firstStored, index);
    record.nextStored = index + units;
    // Units that arrived just before the trace may still be on their way in.
    if (this.mayPredate()) this.unstoredUnits = Math.max(this.unstoredUnits, units);
    this.unstoredUnits -= units;
  }

  private access({ slot, kind, queue, units, bank }: TraceEvent): void {
    const { blockUnits, banks, accessSlots, separatePorts } = this.rules;
    const port = 2 * bank + (separatePorts && kind === 'write' ? 1 : 0);
    const busyUntil = this.busyUntil.get(port) ?? slot;
    if (units !== blockUnits)
      this.fail(`a ${kind} for queue ${queue} moves ${units} units, not a block of ${blockUnits}`);
    if (bank < 0 || bank >= banks) this.fail(`a ${kind} uses bank ${bank}, which does not exist`);
    if (busyUntil > slot)
      this.fail(`a ${kind} for queue ${queue} starts on bank ${bank}, which is busy until slot ${busyUntil}`);
    this.busyUntil.set(port, slot + accessSlots);
  }

  private deliver(record: QueueRecord, { slot, queue, index, units }: TraceEvent): void {
    const { leastLatencySlots, mayReorder, mayAnswerShort } = this.rules;
    const expected = record.nextDelivered ?? (this.start.slot === 0 ? 0 : index);
    if (index !== expected && !mayReorder)
      this.fail(`queue ${queue} delivers unit ${index} when ${expected} is next`);
    if (mayReorder && record.nextDelivered === undefined) record.firstInOrder = expected;
    record.nextDelivered = expected;
    for (let unit = index; unit < index + units; unit++)
      if (unit >= expected || unit < record.firstInOrder) record.deliveredEarly.add(unit);
    while (record.deliveredEarly.delete(record.nextDelivered)) record.nextDelivered++;

    const request = record.requests.at(0);
    if (!request || slot < request.slot + leastLatencySlots) {
      if (!this.mayPredate() && record.doubtfulAnswers-- <= 0)
        this.fail(`queue ${queue} delivers unit ${index} before any request for it is due`);
      return;
    }
    if (units > request.units)
      this.fail(`queue ${queue} delivers ${units} units for a request of ${request.units}`);
    request.units -= units;
    if (this.mayPredate() && leastLatencySlots < this.rules.mostLatencySlots) record.doubtfulAnswers++;
    if (request.units === 0 || mayAnswerShort) record.requests.shift();
  }

  /** Whether what happens now may have been set going before the trace began. */
  private mayPredate(): boolean {
    return this.start.slot > 0 && this.slot < this.start.slot + this.rules.mostLatencySlots;
  }

  private recordOf(queue: number): QueueRecord {
    let record = this.records.get(queue);
    if (!record) {
      record = {
        places: new Map(),
        firstStored: Infinity,
        nextStored: undefined,
        nextDelivered: undefined,
        firstInOrder: 0,
        deliveredEarly: new Set(),
        requests: [],
        doubtfulAnswers: 0,
      };
      this.records.set(queue, record);
    }
    return record;
  }

  protected fail(message: string): void {
    this.violation ??= { slot: this.slot, message };
  }
}
