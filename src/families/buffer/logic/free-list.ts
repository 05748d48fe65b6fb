import type { State } from '../../../machines/state.js';

export const NONE = -1;
export type Reuse = 'lifo' | 'fifo';

const FIRST = 0;
const LAST = 1;
const CACHED = 2;
const READS = 3;
const WRITES = 4;

/** A pointer memory, with its unused addresses in a list behind a small cache. */
export class FreeList {
  readonly next: Int32Array;
  /** The address to be taken next is last. It has room for one over its size until `settle`. */
  private readonly cache: Int32Array;
  private readonly registers: Int32Array;

  constructor(
    state: State,
    addresses: number,
    private readonly reuse: Reuse = 'lifo',
    private readonly cacheSize = 1,
  ) {
    this.next = state.int32(addresses);
    this.cache = state.int32(cacheSize + 1);
    this.registers = state.int32(5);
    for (let address = 0; address < addresses; address++) this.next[address] = address + 1;
    this.next[addresses - 1] = NONE;
    this.registers[LAST] = addresses - 1;
    this.settle();
  }

  /** NONE if all are in use. */
  take(): number {
    return this.registers[CACHED] > 0 ? this.cache[--this.registers[CACHED]] : this.unlink();
  }

  release(address: number): void {
    const { registers } = this;
    if (this.reuse === 'lifo') {
      if (registers[CACHED] > this.cacheSize) this.settle();
      this.cache[registers[CACHED]++] = address;
      return;
    }
    this.next[address] = NONE;
    if (registers[FIRST] === NONE) registers[FIRST] = address;
    else this.link(registers[LAST], address);
    registers[LAST] = address;
  }

  /** Brings the cache back to its size. After one take and one release, that costs no access. */
  settle(): void {
    if (this.registers[CACHED] !== this.cacheSize) this.resizeCache();
  }

  follow(address: number): number {
    this.registers[READS]++;
    return this.next[address];
  }

  link(address: number, next: number): void {
    this.registers[WRITES]++;
    this.next[address] = next;
  }

  /** The pointer memory's reads or writes since the last call, whichever are more. */
  takePortUse(): number {
    const use = Math.max(this.registers[READS], this.registers[WRITES]);
    this.registers[READS] = this.registers[WRITES] = 0;
    return use;
  }

  /** For a checker. */
  view(): { cached: number[]; firstFree: number } {
    return { cached: [...this.cache.subarray(0, this.registers[CACHED])], firstFree: this.registers[FIRST] };
  }

  private resizeCache(): void {
    const { cache, registers } = this;
    if (registers[CACHED] > this.cacheSize) {
      this.link(cache[0], registers[FIRST]);
      registers[FIRST] = cache[0];
      for (let at = 1; at < cache.length; at++) cache[at - 1] = cache[at];
      registers[CACHED]--;
    }
    while (registers[CACHED] < this.cacheSize && registers[FIRST] !== NONE) {
      for (let at = registers[CACHED]++; at > 0; at--) cache[at] = cache[at - 1];
      cache[0] = this.unlink();
    }
  }

  private unlink(): number {
    const address = this.registers[FIRST];
    if (address !== NONE) this.registers[FIRST] = this.follow(address);
    return address;
  }
}
