import { DELIVER, LAND, MISS, OVERFLOW } from '../../events.js';
import type { BufferMeters } from '../../meters.js';
import type { BlockTaker } from './striped-store.js';

// The array holds two registers, a record for each DRAM, one for each flow, and the delay line.
const USED_BLOCKS = 0;
const HELD_UNITS = 1;
const FIRST_DRAM = 4;

// Each record is some units of a queue: the block on its way from a DRAM, what is left of the block that a flow is
// reading, or the block fetched for a request.
const RECORD_WORDS = 4;
const QUEUE = 0;
const INDEX = 1;
const UNITS = 2;
/** In the delay line. 0 for an idle slot. */
const ASKED_UNITS = 3;
/** For a DRAM: the slot of the request that it is about to fetch for. */
const REQUEST_SLOT = 3;

/**
 * Puts blocks back in order. The request that fetches a block is also the first to read it, so the block waits
 * beside that request in the delay line, and nothing is looked up.
 */
export class ReorderHead implements BlockTaker {
  private readonly words: Int32Array;
  private readonly firstFlow: number;
  private readonly firstDelayed: number;

  constructor(
    queues: number,
    private readonly drams: number,
    private readonly latencySlots: number,
    private readonly capacityBlocks: number,
    private readonly meters: BufferMeters,
  ) {
    this.firstFlow = FIRST_DRAM + RECORD_WORDS * drams;
    this.firstDelayed = this.firstFlow + RECORD_WORDS * queues;
    this.words = meters.state.int32(this.firstDelayed + RECORD_WORDS * latencySlots);
  }

  /** A block counts from the start of its fetch until its last unit is delivered. */
  get usedBlocks(): number {
    return this.words[USED_BLOCKS];
  }

  get heldUnits(): number {
    return this.words[HELD_UNITS];
  }

  /** Ends the fetch of the DRAM's last turn, answers the request that is due, and delays this slot's. */
  step(dram: number, queue: number, units: number): void {
    const { words, meters } = this;
    const landing = FIRST_DRAM + RECORD_WORDS * dram;
    const landed = words[landing + UNITS];
    if (landed > 0) {
      words[landing + UNITS] = 0;
      words[HELD_UNITS] += landed;
      meters.emit(LAND, words[landing + QUEUE], words[landing + INDEX], landed, dram);
    }

    const due = this.delayedAt(meters.slot);
    const dueQueue = words[due + QUEUE];
    const fetched = words[due + UNITS];
    const asked = words[due + ASKED_UNITS];
    words[due + QUEUE] = queue;
    words[due + UNITS] = 0;
    words[due + ASKED_UNITS] = queue < 0 ? 0 : units;
    if (asked <= 0) return;

    // A piece from the block that the flow is reading, and the rest from the request's own.
    const flow = this.firstFlow + RECORD_WORDS * dueQueue;
    const unread = words[flow + UNITS];
    const piece = Math.min(unread, asked);
    const rest = asked - piece;
    const left = rest > 0 ? fetched - rest : unread - piece;
    if (piece > 0) meters.emit(DELIVER, dueQueue, words[flow + INDEX], piece, 0);
    if (left < 0) {
      meters.fail(MISS, dueQueue);
      return;
    }
    if (rest > 0) meters.emit(DELIVER, dueQueue, words[due + INDEX], rest, 0);
    words[flow + INDEX] = rest > 0 ? words[due + INDEX] + rest : words[flow + INDEX] + piece;
    words[flow + UNITS] = left;
    words[HELD_UNITS] -= asked;
    words[USED_BLOCKS] -= +(left === 0) + (+(piece > 0) & +(rest > 0));
  }

  /** Says which request the DRAM's next block is for. */
  expect(dram: number, requestSlot: number): void {
    this.words[FIRST_DRAM + RECORD_WORDS * dram + REQUEST_SLOT] = requestSlot;
  }

  take(dram: number, queue: number, index: number, units: number): void {
    const { words, meters } = this;
    const landing = FIRST_DRAM + RECORD_WORDS * dram;
    const requestSlot = words[landing + REQUEST_SLOT];
    if (words[USED_BLOCKS] === this.capacityBlocks) {
      meters.fail(OVERFLOW, queue);
      return;
    }
    // A block that would land after its request has missed is dropped.
    if (meters.slot + this.drams > requestSlot + this.latencySlots) return;
    const delayed = this.delayedAt(requestSlot);
    words[USED_BLOCKS]++;
    words[landing + QUEUE] = words[delayed + QUEUE] = queue;
    words[landing + INDEX] = words[delayed + INDEX] = index;
    words[landing + UNITS] = words[delayed + UNITS] = units;
  }

  private delayedAt(slot: number): number {
    return this.firstDelayed + RECORD_WORDS * (slot % this.latencySlots);
  }
}
