import { atLeast, sum } from '../../../../kernels/arrays.js';
import { greater } from '../../../../kernels/branchless.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Setup } from '../policy.js';
import type { Draft } from './draft.js';

/**
 * Re-solves the lengths of a frame's configurations, keeping their matchings. At the optimum the last slot
 * of every configuration keeps equally many pairs busy, so each is cut where that many still have cells.
 */
export class FrameLengths {
  /** For each configuration, what its pairs need beyond the other configurations, in ascending order. */
  private needs = new Float64Array(0);

  constructor(private readonly setup: Setup) {}

  /** Fits each plane's configurations, which `members` lists, to the frame. Returns the cells left unserved. */
  fit(demand: SparseMatrix, draft: Draft, members: readonly number[][]): number {
    const { frameSlots, reconfigSlots, tableDepth } = this.setup;
    const shortfall = draft.shortfalls(demand);
    const unservedWith = (indices: readonly number[], lengths: readonly number[]): number => {
      for (const [rank, index] of indices.entries()) draft.resize(index, lengths.at(rank) ?? 0);
      let total = 0;
      for (let entry = 0; entry < demand.count; entry++) total += greater(0, shortfall[entry]);
      return total;
    };
    let least = Infinity;
    for (const indices of members) {
      this.sortNeeds(draft, indices, shortfall);
      let kept = indices.map((index) => draft.slots[index]);
      const fits = sum(kept) + reconfigSlots * kept.length <= frameSlots && kept.length <= tableDepth;
      least = fits ? unservedWith(indices, kept) : Infinity;
      // The last configurations carry least, and their set-ups may be better spent on the others.
      let count = Math.min(indices.length, tableDepth, Math.floor(frameSlots / Math.max(1, reconfigSlots)));
      for (let before = Infinity; count >= 0; count--) {
        const lengths = this.balance(count);
        const unserved = unservedWith(indices, lengths);
        if (unserved < least) [least, kept] = [unserved, lengths];
        if (unserved >= before) break;
        before = unserved;
      }
      unservedWith(indices, kept);
    }
    return least;
  }

  private sortNeeds(
    { ports, entries, slots }: Draft,
    indices: readonly number[],
    shortfall: Float64Array,
  ): void {
    const needs = (this.needs = atLeast(this.needs, indices.length * ports));
    indices.forEach((index, rank) => {
      for (let input = 0; input < ports; input++) {
        const entry = entries[index * ports + input];
        needs[rank * ports + input] = entry < 0 ? 0 : greater(0, shortfall[entry] + slots[index]);
      }
      needs.subarray(rank * ports, (rank + 1) * ports).sort();
    });
  }

  /** Lengths for the first `count` configurations that fill the frame, each slot going where it serves most. */
  private balance(count: number): number[] {
    const { ports, frameSlots, reconfigSlots } = this.setup;
    const lengths = new Array<number>(count).fill(0);
    let room = frameSlots - count * reconfigSlots;
    for (let finished = 0; finished < ports && room > 0; finished++) {
      for (let rank = 0; rank < count; rank++) {
        const extra = Math.min(room, this.needs[rank * ports + finished] - lengths[rank]);
        lengths[rank] += extra;
        room -= extra;
      }
    }
    return lengths;
  }
}
