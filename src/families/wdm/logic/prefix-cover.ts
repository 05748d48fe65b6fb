import { UnmetError } from '../../../kernels/errors.js';
import type { State } from '../../../machines/state.js';
import { Arbiter } from './arbiter.js';

const MOST_STATES = 2 ** 20;

/**
 * Picks a prefix of each sequence, so that no element repeats and no group passes its capacity. A sequence is
 * group × perGroup + its place, and the caller has cut it before its first repeat and at its group's capacity.
 */
export class PrefixCover {
  readonly capacity: Int32Array;
  readonly length: Int32Array;
  /** By sequence × longest + place: the element, and its age for breaking ties. */
  readonly element: Int32Array;
  readonly stamp: Int32Array;
  /** The answer: each sequence's prefix. */
  readonly taken: Int32Array;
  private readonly arbiter: Arbiter;
  private readonly room: Int32Array;
  private readonly owner: Int32Array;
  private readonly chosen: Int32Array;

  constructor(
    state: State,
    private readonly groups: number,
    private readonly perGroup: number,
    readonly longest: number,
    elements: number,
  ) {
    this.capacity = new Int32Array(groups);
    this.length = new Int32Array(groups * perGroup);
    this.element = new Int32Array(groups * perGroup * longest);
    this.stamp = new Int32Array(groups * perGroup * longest);
    this.taken = new Int32Array(groups * perGroup);
    this.arbiter = new Arbiter(state, groups, elements);
    this.room = new Int32Array(groups);
    this.owner = new Int32Array(elements);
    this.chosen = new Int32Array(groups);
  }

  /** Adds an element to a sequence. False where the sequence must be cut. */
  append(sequence: number, element: number, stamp: number): boolean {
    const first = sequence * this.longest;
    const end = first + this.length[sequence];
    if (this.length[sequence] === this.capacity[Math.floor(sequence / this.perGroup)]) return false;
    for (let at = first; at < end; at++) if (this.element[at] === element) return false;
    this.element[end] = element;
    this.stamp[end] = stamp;
    this.length[sequence]++;
    return true;
  }

  /** Matches heads. If it `advances`, an accepted element's successor is a head in the next round. */
  heads(rounds: number, advances: boolean): number {
    const { arbiter, taken, room, owner, length, perGroup } = this;
    let total = 0;
    taken.fill(0);
    owner.fill(-1);
    room.set(this.capacity);
    for (let round = 0, count = 1; round < rounds && count > 0; round++, total += count) {
      for (let sequence = 0; sequence < taken.length; sequence++) {
        if (taken[sequence] === length[sequence] || (taken[sequence] > 0 && !advances)) continue;
        const group = Math.floor(sequence / perGroup);
        const at = sequence * this.longest + taken[sequence];
        if (room[group] > 0 && owner[this.element[at]] < 0)
          arbiter.request(group, this.element[at], this.stamp[at], sequence);
      }
      count = arbiter.accept(room, round === 0);
      for (let index = 0; index < count; index++) {
        owner[arbiter.accepted[index]] = 0;
        taken[arbiter.tagOf[arbiter.accepted[index]]]++;
      }
    }
    return total;
  }

  /** Each group bids its longest sequence, and ties go round from `pointer`. It replaces `taken` if it beats `rival`. */
  longestOver(rival: number, pointer: number): number {
    const { groups, perGroup, length, owner, chosen, element, longest } = this;
    let total = 0;
    owner.fill(-1);
    for (let step = 0; step < groups; step++) {
      const group = (pointer + step) % groups;
      let best = group * perGroup;
      for (let sequence = best; sequence < (group + 1) * perGroup; sequence++)
        if (length[sequence] > length[best]) best = sequence;
      chosen[group] = best;
      for (let at = best * longest; at < best * longest + length[best]; at++)
        if (owner[element[at]] < 0 || length[best] > length[owner[element[at]]]) owner[element[at]] = best;
    }
    for (let group = 0; group < groups; group++) {
      const best = chosen[group];
      for (let at = best * longest; at < best * longest + length[best]; at++)
        if (owner[element[at]] !== best) chosen[group] = -1;
      if (chosen[group] >= 0) total += length[best];
    }
    if (total <= rival) return rival;
    this.taken.fill(0);
    for (let group = 0; group < groups; group++)
      if (chosen[group] >= 0) this.taken[chosen[group]] = length[chosen[group]];
    return total;
  }

  /** The optimum, by dynamic programming over the sets of used elements. The problem is NP-hard. */
  exact(): number {
    const { length, perGroup, capacity, taken } = this;
    const bitOf = (sequence: number, place: number): bigint =>
      1n << BigInt(this.element[sequence * this.longest + place]);
    const known = new Map<string, number[]>();
    const best = (sequence: number, used: bigint, left: number): number[] => {
      if (sequence === taken.length) return [0];
      const room = sequence % perGroup === 0 ? capacity[sequence / perGroup] : left;
      const key = `${sequence} ${room} ${used}`;
      let found = known.get(key);
      if (found) return found;
      if (known.size > MOST_STATES) throw new UnmetError('this problem is too large to solve exactly');
      // An answer is its total, and then each sequence's prefix from the last back to this one.
      found = [...best(sequence + 1, used, room), 0];
      for (let count = 1, now = used; count <= Math.min(room, length[sequence]); count++) {
        if (now & bitOf(sequence, count - 1)) break;
        const [total, ...later] = best(sequence + 1, (now |= bitOf(sequence, count - 1)), room - count);
        if (total + count > found[0]) found = [total + count, ...later, count];
      }
      known.set(key, found);
      return found;
    };
    const [total, ...prefixes] = best(0, 0n, 0);
    taken.set(prefixes.reverse());
    return total;
  }
}
