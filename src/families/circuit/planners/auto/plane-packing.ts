import type { Configuration } from '../../../../contract/schedule.js';
import { Ranking } from '../../../../kernels/ranking.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Setup } from '../policy.js';
import type { Draft } from './draft.js';

type PieceSink = (plane: number, index: number, slots: number) => void;

/** Where a configuration goes when it fits whole on several planes. Neither rule always wins. */
const RULES = ['emptiest', 'fullest'] as const;
type Rule = (typeof RULES)[number];

/** The search for the shortest makespan stops when it is known to this share. */
const PRECISION = 1 / 2048;

/** Deals a draft's configurations out to the planes. One that fits nowhere is cut, at the cost of a set-up. */
export class PlanePacking {
  private readonly room: Float64Array;
  private readonly ranking = new Ranking();
  private rule: Rule = 'emptiest';

  constructor(private readonly setup: Setup) {
    this.room = new Float64Array(setup.planes);
  }

  makespan(draft: Draft): number {
    const { planes, reconfigSlots } = this.setup;
    const duration = draft.duration(reconfigSlots);
    if (planes === 1) return duration;
    const order = this.ranking.descending(draft.slots, draft.count);
    // Each cut fills a plane to the brim and no plane strands more than a set-up, so this much always fits.
    let enough = Math.ceil(duration / planes) + 2 * reconfigSlots;
    let tooLittle = Math.ceil(duration / planes) - 1;
    this.rule = 'emptiest';
    while (enough - tooLittle > 1 + enough * PRECISION) {
      const capacity = Math.floor((enough + tooLittle) / 2);
      const rule = RULES.find((each) => this.deal(draft, order, capacity, each));
      if (rule) [enough, this.rule] = [capacity, rule];
      else tooLittle = capacity;
    }
    return enough;
  }

  pack(draft: Draft, demand: SparseMatrix): { configurations: Configuration[] }[] {
    const planes = Array.from(this.room, () => ({ configurations: [] as Configuration[] }));
    const capacity = this.makespan(draft);
    this.deal(
      draft,
      this.ranking.descending(draft.slots, draft.count),
      capacity,
      this.rule,
      (plane, index, slots) => {
        planes[plane].configurations.push({ slots, outputs: draft.outputsOf(index, demand) });
      },
    );
    return planes;
  }

  private deal(
    draft: Draft,
    longestFirst: Int32Array,
    capacity: number,
    rule: Rule,
    emit?: PieceSink,
  ): boolean {
    const { reconfigSlots } = this.setup;
    const room = this.room.fill(capacity - reconfigSlots);
    for (let rank = 0; rank < draft.count; rank++) {
      for (let left = draft.slots[longestFirst[rank]]; left > 0;) {
        const plane = this.choosePlane(left, rule);
        const slots = Math.min(left, room[plane]);
        if (slots <= 0) return false;
        emit?.(plane, longestFirst[rank], slots);
        room[plane] -= slots + reconfigSlots;
        left -= slots;
      }
    }
    return true;
  }

  private choosePlane(slots: number, rule: Rule): number {
    const { room } = this;
    let emptiest = 0;
    let fullest = -1;
    for (let plane = 0; plane < room.length; plane++) {
      if (room[plane] > room[emptiest]) emptiest = plane;
      if (room[plane] >= slots && (fullest < 0 || room[plane] < room[fullest])) fullest = plane;
    }
    return rule === 'fullest' && fullest >= 0 ? fullest : emptiest;
  }
}
