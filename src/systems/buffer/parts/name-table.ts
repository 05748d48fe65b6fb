import type { State } from '../../state.js';
import type { Block, NamesView } from '../checker-memories.js';
import { PointerLists } from './pointer-lists.js';
import { NONE } from './free-list.js';

export interface NameLayout {
  readonly queues: number;
  readonly physicalQueues: number;
  readonly groups: number;
  readonly groupBanks: number;
  readonly groupCapacityBlocks: number;
}

export type Refusal = 'full' | 'no-name';

/**
 * Lets a logical queue span bank groups, as a chain of physical queues. Physical queue p lives in group p mod G.
 * A name has one owner, so the registers share one link for each name instead of being Q rings of P entries.
 */
export class NameTable {
  private readonly memories: PointerLists[];
  /** By logical queue. */
  private readonly oldest: Int32Array;
  private readonly newest: Int32Array;
  /** By name. A name is free while it counts no blocks, and keeps its place in the banks' rotation. */
  private readonly counts: Int32Array;
  private readonly later: Int32Array;
  private readonly writeTurn: Int32Array;
  private readonly readTurn: Int32Array;
  /** By group. */
  private readonly freeNames: Int32Array;

  constructor(
    state: State,
    private readonly layout: NameLayout,
  ) {
    const { queues, physicalQueues, groups, groupCapacityBlocks } = layout;
    const lists = Math.ceil(physicalQueues / groups);
    this.memories = Array.from({ length: groups }, () => new PointerLists(state, lists, groupCapacityBlocks));
    this.oldest = state.int32(queues, NONE);
    this.newest = state.int32(queues, NONE);
    this.counts = state.int32(physicalQueues);
    this.later = state.int32(physicalQueues, NONE);
    this.writeTurn = state.int32(physicalQueues);
    this.readTurn = state.int32(physicalQueues);
    this.freeNames = state.int32(groups);
    for (let name = 0; name < physicalQueues; name++) this.freeNames[name % groups]++;
  }

  get freeBlocks(): number {
    return this.memories.reduce((free, { blocks }) => free + this.layout.groupCapacityBlocks - blocks, 0);
  }

  /** Gives the bank written. */
  write(queue: number, index: number): number | Refusal {
    const { groups } = this.layout;
    let name = this.newest[queue];
    if (name === NONE || !this.hasRoom(name % groups)) {
      name = this.takeName();
      if (name === NONE) return this.freeBlocks === 0 ? 'full' : 'no-name';
      if (this.newest[queue] === NONE) this.oldest[queue] = name;
      else this.later[this.newest[queue]] = name;
      this.newest[queue] = name;
    }
    this.memories[name % groups].push(Math.floor(name / groups), queue, index);
    this.counts[name]++;
    return this.nextBank(this.writeTurn, name);
  }

  /** Undefined if the queue is empty. */
  read(queue: number): (Block & { bank: number }) | undefined {
    const [{ groups }, name] = [this.layout, this.oldest[queue]];
    if (name === NONE) return undefined;
    const memory = this.memories[name % groups];
    const address = memory.shift(Math.floor(name / groups));
    if (--this.counts[name] === 0) {
      this.oldest[queue] = this.later[name];
      if (this.oldest[queue] === NONE) this.newest[queue] = NONE;
      this.later[name] = NONE;
      this.freeNames[name % groups]++;
    }
    return {
      queue: memory.queueAt(address),
      index: memory.indexAt(address),
      bank: this.nextBank(this.readTurn, name),
    };
  }

  view(): NamesView {
    const registers = Array.from(this.oldest, (first) => {
      const register: [number, number][] = [];
      for (let name = first; name !== NONE; name = this.later[name]) register.push([name, this.counts[name]]);
      return register;
    });
    return {
      registers,
      freeNames: [...this.counts.keys()].filter((name) => this.counts[name] === 0),
      groupBlocks: this.memories.map(({ blocks }) => blocks),
    };
  }

  private hasRoom(group: number): boolean {
    return this.memories[group].blocks < this.layout.groupCapacityBlocks;
  }

  /** The lowest free name of the emptiest group that has both room and a name. */
  private takeName(): number {
    const { memories, freeNames } = this;
    let best = NONE;
    for (let group = 0; group < memories.length; group++) {
      if (freeNames[group] === 0 || !this.hasRoom(group)) continue;
      if (best === NONE || memories[group].blocks < memories[best].blocks) best = group;
    }
    if (best === NONE) return NONE;
    freeNames[best]--;
    let name = best;
    while (this.counts[name] > 0) name += memories.length;
    return name;
  }

  private nextBank(turns: Int32Array, name: number): number {
    const { groups, groupBanks } = this.layout;
    const turn = turns[name];
    turns[name] = (turn + 1) % groupBanks;
    return (name % groups) * groupBanks + turn;
  }
}
