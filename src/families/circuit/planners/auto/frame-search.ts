import type { Configuration } from '../../../../contract/schedule.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Setup } from '../policy.js';
import type { Backlog } from './backlog.js';
import type { CoverSearch } from './cover-search.js';
import { Draft } from './draft.js';
import { FrameLengths } from './frame-lengths.js';
import { FramePass } from './frame-pass.js';

/** The first suits most demands. The others are tried while the work done is under WORK_FOR_MORE. */
const STYLES = [
  { setupScale: 3, relaxedWorth: 0.2 },
  { setupScale: 6, relaxedWorth: 0.2 },
  { setupScale: 1, relaxedWorth: 1 },
];
const WORK_FOR_MORE = 0.4;

/** Fills a frame in a few ways and keeps the one that serves most. */
export class FrameSearch {
  private readonly pass: FramePass;
  private readonly lengths: FrameLengths;
  private readonly draft: Draft;

  constructor(
    private readonly setup: Setup,
    private readonly backlog: Backlog,
    private readonly covers: CoverSearch,
  ) {
    this.pass = new FramePass(setup, backlog);
    this.lengths = new FrameLengths(setup);
    this.draft = new Draft(setup.ports);
  }

  fill(demand: SparseMatrix): { configurations: Configuration[] }[] {
    let best: { configurations: Configuration[] }[] = [];
    let leastUnserved = Infinity;
    const consider = (draft: Draft, members: number[][]): void => {
      const unserved = this.lengths.fit(demand, draft, members);
      if (unserved >= leastUnserved) return;
      leastUnserved = unserved;
      best = members.map((indices) => ({
        configurations: indices
          .filter((index) => draft.slots[index] > 0)
          .map((index) => ({ slots: draft.slots[index], outputs: draft.outputsOf(index, demand) })),
      }));
    };

    this.backlog.work = 0;
    for (const style of STYLES) {
      consider(this.draft, this.pass.run(demand, style, this.draft));
      if (this.setup.isDraft || this.backlog.work >= WORK_FOR_MORE || leastUnserved === 0) return best;
    }
    // When the frame is nearly long enough, a shortened cover beats any greedy filling.
    if (this.setup.planes === 1) {
      const cover = this.covers.cover(demand, 0);
      consider(cover, [Array.from({ length: cover.count }, (_, index) => index)]);
    }
    return best;
  }
}
