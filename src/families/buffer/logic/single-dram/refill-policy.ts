// The policies that choose which queue to refill. They see requests and counters, never data.
import type { BufferMeters } from '../../meters.js';
import { RecordQueue } from './record-queue.js';
import type { RequestLine } from './request-line.js';
import { Tournament } from './tournament.js';

export interface HeadGeometry {
  readonly queues: number;
  readonly blockUnits: number;
  readonly lookaheadSlots: number;
  /** Each queue's part of the head at the start. */
  readonly queueUnits: number;
}

export interface RefillPolicy {
  /** The queue of the latest fetch, or -1. Adversaries watch it. */
  readonly lastChosen: number;
  /** Once a slot, after its request has entered the line. Gives the queue to fetch for, or -1. */
  step(slot: number, line: RequestLine): number;
}

/** The requests that need a block not yet fetched, oldest first. */
class CriticalList {
  /** For each queue, the further requests that its fetched and listed blocks cover. */
  private readonly spare: Int32Array;
  private readonly list: RecordQueue;
  private readonly blockUnits: number;

  constructor({ state }: BufferMeters, { queues, blockUnits, lookaheadSlots, queueUnits }: HeadGeometry) {
    this.blockUnits = blockUnits;
    this.spare = state.int32(queues, queueUnits);
    // Each queue can add one entry cheaply; any more cost a block of requests, and fetches keep that pace.
    this.list = new RecordQueue(state, 2 * queues + Math.ceil(lookaheadSlots / blockUnits) + 4, 2);
  }

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  get oldestSlot(): number {
    return this.list.words[this.list.at(0) + 1];
  }

  request(slot: number, queue: number): void {
    if (--this.spare[queue] >= 0) return;
    this.spare[queue] += this.blockUnits;
    const at = this.list.push();
    this.list.words[at] = queue;
    this.list.words[at + 1] = slot;
  }

  takeOldest(): number {
    return this.list.words[this.list.shift()];
  }

  fetchAhead(queue: number): void {
    this.spare[queue] += this.blockUnits;
  }
}

const [LAST_CHOSEN, PORT_FREE_SLOT, ROOM_UNITS] = [0, 1, 2];

export const ECQF_GAUGES = ['refillSlots'];

/** Earliest critical queue first, as soon as the block will fit in Q(b-1) when it lands. */
export class EarliestCriticalFirst implements RefillPolicy {
  private readonly critical: CriticalList;
  private readonly scalars: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    private readonly geometry: HeadGeometry,
    private readonly firstGauge: number,
  ) {
    this.critical = new CriticalList(meters, geometry);
    this.scalars = meters.state.int32(3);
    this.scalars[LAST_CHOSEN] = -1;
  }

  get lastChosen(): number {
    return this.scalars[LAST_CHOSEN];
  }

  step(slot: number, line: RequestLine): number {
    const { critical, scalars } = this;
    const { blockUnits, lookaheadSlots } = this.geometry;
    const entered = line.enteredIn(slot);
    if (entered >= 0) critical.request(slot, entered);
    // A request is due from b slots before it is served: its space is free by the time a new block lands.
    if (line.enteredIn(Math.min(slot, slot - lookaheadSlots + blockUnits)) >= 0) scalars[ROOM_UNITS]++;
    if (slot < scalars[PORT_FREE_SLOT] || critical.isEmpty || scalars[ROOM_UNITS] < blockUnits) return -1;
    scalars[ROOM_UNITS] -= blockUnits;
    scalars[PORT_FREE_SLOT] = slot + blockUnits;
    this.meters.gauge(this.firstGauge, slot + blockUnits - critical.oldestSlot);
    return (scalars[LAST_CHOSEN] = critical.takeOldest());
  }
}

export const MDQF_GAUGES = ['drawnBytes', 'decisionDeficitBytes'];

/** Most deficited queue first, every b slots. With a lookahead, the earliest critical queue goes before it. */
export class MostDeficitFirst implements RefillPolicy {
  private readonly deficits: Tournament;
  private readonly critical: CriticalList | undefined;
  /** Served less landed: how much of its own part each queue has used up. */
  private readonly drawn: Int32Array;
  private readonly chosen: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    private readonly geometry: HeadGeometry,
    private readonly firstGauge: number,
  ) {
    this.deficits = new Tournament(meters.state, geometry.queues);
    this.critical = geometry.lookaheadSlots > 0 ? new CriticalList(meters, geometry) : undefined;
    this.drawn = meters.state.int32(geometry.queues);
    this.chosen = meters.state.int32(1, -1);
  }

  get lastChosen(): number {
    return this.chosen[0];
  }

  step(slot: number, line: RequestLine): number {
    const { blockUnits, lookaheadSlots } = this.geometry;
    const isTick = slot % blockUnits === blockUnits - 1;
    if (isTick && this.lastChosen >= 0) this.drawn[this.lastChosen] -= blockUnits;
    const entered = line.enteredIn(slot);
    if (entered >= 0) {
      this.deficits.add(entered, 1);
      this.critical?.request(slot, entered);
    }
    const served = line.enteredIn(slot - lookaheadSlots);
    if (served >= 0) this.meters.gauge(this.firstGauge, ++this.drawn[served]);
    if (!isTick) return -1;
    const queue = (this.chosen[0] = this.choose());
    if (queue >= 0) this.deficits.add(queue, -blockUnits);
    return queue;
  }

  private choose(): number {
    const { critical, deficits } = this;
    const { winner } = deficits;
    this.meters.gauge(this.firstGauge + 1, deficits.countOf(winner));
    if (critical && !critical.isEmpty) return critical.takeOldest();
    if (deficits.countOf(winner) < this.geometry.blockUnits) return -1;
    critical?.fetchAhead(winner);
    return winner;
  }
}
