import type { State } from '../../../machines/state.js';
import type { NamesView } from '../checker-memories.js';
import { NONE } from './free-list.js';

export interface NameLayout {
  readonly queues: number;
  readonly physicalQueues: number;
  readonly groups: number;
  /** In the cells or blocks that the table counts. */
  readonly groupCapacityUnits: number;
}

/**
 * Lets a logical queue span bank groups, as a chain of physical queues. Physical queue p lives in group p mod G.
 * A name has one owner, so the registers share one link for each name instead of being Q rings of P entries.
 */
export class NameTable {
  /** By group: the units written and not yet vacated. */
  readonly groupUnits: Int32Array;
  private readonly freeNames: Int32Array;
  /** By logical queue. */
  private readonly oldest: Int32Array;
  private readonly newest: Int32Array;
  /** By name. A name is free while it counts nothing. */
  private readonly counts: Int32Array;
  private readonly later: Int32Array;
  private readonly owned: Int32Array;

  constructor(
    state: State,
    private readonly layout: NameLayout,
  ) {
    const { queues, physicalQueues, groups } = layout;
    this.groupUnits = state.int32(groups);
    this.freeNames = state.int32(groups);
    this.oldest = state.int32(queues, NONE);
    this.newest = state.int32(queues, NONE);
    this.counts = state.int32(physicalQueues);
    this.later = state.int32(physicalQueues, NONE);
    this.owned = state.int32(1);
    for (let name = 0; name < physicalQueues; name++) this.freeNames[name % groups]++;
  }

  get ownedNames(): number {
    return this.owned[0];
  }

  get freeUnits(): number {
    const { groups, groupCapacityUnits } = this.layout;
    let free = groups * groupCapacityUnits;
    for (let group = 0; group < groups; group++) free -= this.groupUnits[group];
    return free;
  }

  /** Gives the name that takes the queue's next unit, or NONE if no group has both room and a name for it. */
  write(queue: number): number {
    const { groups } = this.layout;
    let name = this.newest[queue];
    if (name === NONE || !this.hasRoom(name % groups)) {
      name = this.takeName();
      if (name === NONE) return NONE;
      if (this.newest[queue] === NONE) this.oldest[queue] = name;
      else this.later[this.newest[queue]] = name;
      this.newest[queue] = name;
    }
    this.groupUnits[name % groups]++;
    this.counts[name]++;
    return name;
  }

  /** Gives the name that has the queue's oldest unit, or NONE if it is empty. The unit keeps its room. */
  read(queue: number): number {
    const name = this.oldest[queue];
    if (name === NONE || --this.counts[name] > 0) return name;
    this.oldest[queue] = this.later[name];
    if (this.oldest[queue] === NONE) this.newest[queue] = NONE;
    this.later[name] = NONE;
    this.freeNames[name % this.layout.groups]++;
    this.owned[0]--;
    return name;
  }

  /** A unit that was read from this name has left the buffer. */
  vacate(name: number): void {
    this.groupUnits[name % this.layout.groups]--;
  }

  view(): Omit<NamesView, 'groupBlocks'> {
    const registers = Array.from(this.oldest, (first) => {
      const register: [number, number][] = [];
      for (let name = first; name !== NONE; name = this.later[name]) register.push([name, this.counts[name]]);
      return register;
    });
    return { registers, freeNames: [...this.counts.keys()].filter((name) => this.counts[name] === 0) };
  }

  private hasRoom(group: number): boolean {
    return this.groupUnits[group] < this.layout.groupCapacityUnits;
  }

  /** The lowest free name of the emptiest group that has both room and a name. */
  private takeName(): number {
    const { groupUnits, freeNames } = this;
    let best = NONE;
    for (let group = 0; group < groupUnits.length; group++) {
      if (freeNames[group] === 0 || !this.hasRoom(group)) continue;
      if (best === NONE || groupUnits[group] < groupUnits[best]) best = group;
    }
    if (best === NONE) return NONE;
    freeNames[best]--;
    this.owned[0]++;
    let name = best;
    while (this.counts[name] > 0) name += groupUnits.length;
    return name;
  }
}
