import { InputError } from '../../../../kernels/errors.js';
import { DELIVER, DIRECT, LAND, MISS, OVERFLOW } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import { RecordQueue } from './record-queue.js';
import { ABSENT, TaggedMemory } from './tagged-memory.js';

/** In every design that has a head, its occupancy is the first gauge. */
const HEAD_GAUGE = 0;

const MOST_UNITS = 2 ** 30;
const [NEXT_ADDRESS, NEXT_DATA, UNITS_LEFT, CURSOR_WORDS] = [0, 1, 2, 3];
const [HELD_UNITS, LAST_FILLED] = [0, 1];

/** The head SRAM. It keeps each transfer as one run, under its place in its queue. */
export class HeadCache {
  private readonly runs: TaggedMemory;
  /** For each queue, the run that it is being served from. */
  private readonly cursors: Int32Array;
  private readonly scalars: Int32Array;

  constructor(
    private readonly meters: BufferMeters,
    private readonly queues: number,
    private readonly sizeUnits: number,
    shortestRunUnits: number,
  ) {
    if (sizeUnits > MOST_UNITS) throw new InputError(`a head of ${sizeUnits} units is too large to run`);
    // A miss can cut one run short in each queue.
    this.runs = new TaggedMemory(meters.state, Math.floor(sizeUnits / shortestRunUnits) + queues);
    this.cursors = meters.state.int32(queues * CURSOR_WORDS);
    this.scalars = meters.state.int32(2);
  }

  get held(): number {
    return this.scalars[HELD_UNITS];
  }

  /** The one more is the output register: a unit may land in the slot in which another leaves. */
  private get roomUnits(): number {
    return this.sizeUnits + 1 - this.held;
  }

  /** Loads the first units of every queue before slot 0. If they do not fit, that slot reports it. */
  prime(queueUnits: number): void {
    for (let queue = 0; queue < this.queues && this.roomUnits > 0; queue++) {
      const units = Math.min(queueUnits, this.roomUnits);
      this.cursors[queue * CURSOR_WORDS + UNITS_LEFT] = units;
      this.scalars[HELD_UNITS] += units;
      this.scalars[LAST_FILLED] = queue;
    }
  }

  writeDirect(queue: number, index: number): void {
    this.meters.emit(DIRECT, queue, index, 1);
    this.fill(queue, index, index, 1);
  }

  land(queue: number, address: number, data: number, units: number): void {
    this.meters.emit(LAND, queue, data, units);
    this.fill(queue, address, data, units);
  }

  /** Once a slot, after all that enters the head in it. The queue is -1 if no request is due. */
  serve(queue: number): void {
    if (queue >= 0) this.deliver(queue);
    this.meters.gauge(HEAD_GAUGE, this.held);
    if (this.held > this.sizeUnits) this.meters.fail(OVERFLOW, this.scalars[LAST_FILLED]);
  }

  private deliver(queue: number): void {
    const { meters, cursors, runs } = this;
    const at = queue * CURSOR_WORDS;
    const address = cursors[at + NEXT_ADDRESS]++;
    if (cursors[at + UNITS_LEFT] === 0) {
      cursors[at + NEXT_DATA] = runs.take(queue, address);
      if (cursors[at + NEXT_DATA] === ABSENT) {
        meters.fail(MISS, queue);
        return;
      }
      cursors[at + UNITS_LEFT] = runs.takenUnits;
    }
    cursors[at + UNITS_LEFT]--;
    this.scalars[HELD_UNITS]--;
    meters.emit(DELIVER, queue, cursors[at + NEXT_DATA]++, 1);
  }

  private fill(queue: number, address: number, data: number, units: number): void {
    // Units whose requests have already missed are dropped.
    const missed = Math.max(0, this.cursors[queue * CURSOR_WORDS + NEXT_ADDRESS] - address);
    const kept = units - missed;
    if (kept <= 0) return;
    this.scalars[LAST_FILLED] = queue;
    if (kept <= this.roomUnits && this.runs.put(queue, address + missed, data + missed, kept))
      this.scalars[HELD_UNITS] += kept;
    else this.meters.fail(OVERFLOW, queue);
  }
}

const [LANDING_SLOT, QUEUE, ADDRESS, DATA, UNITS, TRANSFER_WORDS] = [0, 1, 2, 3, 4, 5];

/** Transfers on their way to the head. They land in the order sent. */
export class Flight {
  private readonly transfers: RecordQueue;

  constructor(
    { state }: BufferMeters,
    private readonly head: HeadCache,
    mostTransfers: number,
  ) {
    this.transfers = new RecordQueue(state, mostTransfers, TRANSFER_WORDS);
  }

  send(landingSlot: number, queue: number, address: number, data: number, units: number): void {
    const { words } = this.transfers;
    const at = this.transfers.push();
    words[at + LANDING_SLOT] = landingSlot;
    words[at + QUEUE] = queue;
    words[at + ADDRESS] = address;
    words[at + DATA] = data;
    words[at + UNITS] = units;
  }

  land(slot: number): void {
    const { transfers } = this;
    const { words } = transfers;
    while (transfers.length > 0 && words[transfers.at(0) + LANDING_SLOT] <= slot) {
      const at = transfers.shift();
      this.head.land(words[at + QUEUE], words[at + ADDRESS], words[at + DATA], words[at + UNITS]);
    }
  }
}
