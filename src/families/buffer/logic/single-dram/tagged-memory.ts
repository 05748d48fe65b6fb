import type { State } from '../../../../machines/state.js';

/** What a memory gives for a tag that it does not hold. */
export const ABSENT = -1;

const [QUEUE, ADDRESS, DATA, UNITS, NEXT, ENTRY_WORDS] = [0, 1, 2, 3, 4, 5];
const [FREE, HELD, TAKEN_UNITS] = [0, 1, 2];

/**
 * A memory shared by all queues and addressed by (queue, address), like a CAM, so that a queue's data may come in
 * any order. An entry is a run of units, and its data is the index that the first was given on arrival.
 */
export class TaggedMemory {
  private readonly entries: Int32Array;
  private readonly buckets: Int32Array;
  private readonly scalars: Int32Array;
  private readonly mask: number;

  constructor(
    state: State,
    readonly capacity: number,
  ) {
    this.entries = state.int32(capacity * ENTRY_WORDS);
    this.buckets = state.int32(2 ** (32 - Math.clz32(capacity)), -1);
    this.scalars = state.int32(3);
    this.mask = this.buckets.length - 1;
    for (let at = 0; at < this.entries.length; at += ENTRY_WORDS) this.entries[at + NEXT] = at + ENTRY_WORDS;
  }

  /** In entries. */
  get held(): number {
    return this.scalars[HELD];
  }

  /** The length of the run that `take` last found. */
  get takenUnits(): number {
    return this.scalars[TAKEN_UNITS];
  }

  /** False if the memory is full. */
  put(queue: number, address: number, data: number, units = 1): boolean {
    const { entries, buckets, scalars } = this;
    if (scalars[HELD] === this.capacity) return false;
    const bucket = this.bucketOf(queue, address);
    const at = scalars[FREE];
    scalars[FREE] = entries[at + NEXT];
    scalars[HELD]++;
    entries[at + QUEUE] = queue;
    entries[at + ADDRESS] = address;
    entries[at + DATA] = data;
    entries[at + UNITS] = units;
    entries[at + NEXT] = buckets[bucket];
    buckets[bucket] = at;
    return true;
  }

  take(queue: number, address: number): number {
    const { entries, buckets, scalars } = this;
    const bucket = this.bucketOf(queue, address);
    for (let before = -1, at = buckets[bucket]; at >= 0; before = at, at = entries[at + NEXT]) {
      if (entries[at + QUEUE] !== queue || entries[at + ADDRESS] !== address) continue;
      if (before < 0) buckets[bucket] = entries[at + NEXT];
      else entries[before + NEXT] = entries[at + NEXT];
      entries[at + NEXT] = scalars[FREE];
      scalars[FREE] = at;
      scalars[HELD]--;
      scalars[TAKEN_UNITS] = entries[at + UNITS];
      return entries[at + DATA];
    }
    return ABSENT;
  }

  /** Addresses may step by a block, a power of two, so the bucket comes from the product's high bits. */
  private bucketOf(queue: number, address: number): number {
    return (
      (Math.imul(Math.imul(queue, 0x85ebca6b) + address, 0x9e3779b1) >>> Math.clz32(this.mask)) & this.mask
    );
  }
}
