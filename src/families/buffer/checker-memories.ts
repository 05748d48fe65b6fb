// Judges the memories that are not slot machines. It imports nothing, so that it cannot share their mistakes.
// Each check returns the first thing wrong, in words.

export interface Block {
  readonly queue: number;
  readonly index: number;
}

/** Q plain FIFOs, whose blocks are numbered from 0. */
export class FifoOracle {
  private readonly written: number[];
  private readonly read: number[];

  constructor(queues: number) {
    this.written = new Array<number>(queues).fill(0);
    this.read = new Array<number>(queues).fill(0);
  }

  lengthOf(queue: number): number {
    return this.written[queue] - this.read[queue];
  }

  nextIndex(queue: number): number {
    return this.written[queue];
  }

  accept(queue: number): void {
    this.written[queue]++;
  }

  checkRead(queue: number, found: Block | undefined): string | undefined {
    const index = this.read[queue]++;
    if (found?.queue === queue && found.index === index) return undefined;
    return `queue ${queue} gives ${found ? `block ${found.index} of queue ${found.queue}` : 'nothing'} for its block ${index}`;
  }
}

export interface ListsView {
  readonly next: ArrayLike<number>;
  readonly lists: readonly { readonly first: number; readonly last: number }[];
  readonly cached: readonly number[];
  /** The free list ends at -1. */
  readonly firstFree: number;
}

/** Every page is in exactly one list or in the cache. */
export function checkLists({ next, lists, cached, firstFree }: ListsView): string | undefined {
  const seen = new Uint8Array(next.length);
  const chains = [
    ...lists,
    ...cached.map((page) => ({ first: page, last: page })),
    { first: firstFree, last: -1 },
  ];
  for (const { first, last } of chains) {
    for (let page = first; page !== -1 || last !== -1; page = next[page]) {
      if (page < 0 || page >= next.length) return `the list from page ${first} breaks before page ${last}`;
      if (seen[page]) return `page ${page} is in two places`;
      seen[page] = 1;
      if (page === last) break;
    }
  }
  const lost = seen.indexOf(0);
  return lost < 0 ? undefined : `page ${lost} has leaked`;
}

export interface NamesView {
  /** For each logical queue, oldest first: [physical queue, blocks]. */
  readonly registers: readonly (readonly (readonly [number, number])[])[];
  readonly freeNames: readonly number[];
  readonly groupBlocks: readonly number[];
}

/** Each name has one owner, and the counts add up to each queue's length and each group's occupancy. */
export function checkNames(
  { registers, freeNames, groupBlocks }: NamesView,
  limits: { readonly physicalQueues: number; readonly groupCapacityBlocks: number },
  lengthOf: (queue: number) => number,
): string | undefined {
  const uses = new Array<number>(limits.physicalQueues).fill(0);
  const counted = groupBlocks.map(() => 0);
  for (const name of freeNames) uses[name]++;
  for (const [queue, register] of registers.entries()) {
    let length = 0;
    for (const [name, blocks] of register) {
      if (blocks < 1) return `queue ${queue} keeps the empty name ${name}`;
      uses[name]++;
      counted[name % counted.length] += blocks;
      length += blocks;
    }
    if (length !== lengthOf(queue))
      return `queue ${queue} counts ${length} blocks, but has ${lengthOf(queue)}`;
  }
  const name = uses.findIndex((count) => count !== 1);
  if (name >= 0) return `name ${name} ${uses[name] === 0 ? 'has leaked' : 'has two owners'}`;
  const group = counted.findIndex(
    (blocks, at) => blocks !== groupBlocks[at] || blocks > limits.groupCapacityBlocks,
  );
  return group < 0
    ? undefined
    : `group ${group} holds ${groupBlocks[group]} of ${limits.groupCapacityBlocks} blocks, and its names count ${counted[group]}`;
}

/** A block is named by the slot in which it arrived. */
export interface DramAccess {
  readonly kind: 'write' | 'read';
  readonly slot: number;
  readonly dram: number;
  readonly block: number;
}

/** No DRAM works twice in a round, and each block is read where it was written, in its departure slot. */
export function checkDepartures(
  departures: readonly (number | null)[],
  accesses: readonly DramAccess[],
  { roundSlots, drams }: { readonly roundSlots: number; readonly drams: number },
): string | undefined {
  const lastRound = new Map<number, number>();
  const homes = new Map<number, number>();
  const departed = new Set<number>();
  for (const { kind, slot, dram, block } of accesses) {
    const round = Math.floor(slot / roundSlots);
    if (dram < 0 || dram >= drams) return `slot ${slot}: there is no DRAM ${dram}`;
    if (lastRound.get(dram) === round) return `slot ${slot}: DRAM ${dram} has already worked in this round`;
    lastRound.set(dram, round);
    if (slot !== (kind === 'write' ? block : departures[block]))
      return `slot ${slot}: the ${kind} of block ${block} is not due`;
    if (kind === 'write') homes.set(block, dram);
    else if (homes.get(block) === dram) departed.add(block);
    else return `slot ${slot}: block ${block} is not in DRAM ${dram}`;
  }
  const lost = departures.findIndex((slot, block) => slot !== null && !departed.has(block));
  return lost < 0 ? undefined : `block ${lost} never departs`;
}
