import type { Alarm } from '../../contract/stage.js';
import type { LinkLoad } from './admission.js';
import { LINK_COUNTERS } from './policers.js';
import { measuredBound } from './policies/qc-lossy.js';

/** A link's utilisation is its mean over roughly this many reports. */
const MEMORY_FRAMES = 32;

/** Holds a board's link counts to the capacities, and turns its measured loads into a risk of overflow. */
export class LinkWatch {
  readonly utilisations: Float64Array;
  readonly totals = { policedCells: 0, overflowCells: 0 };
  private lastCounts: Uint32Array | undefined;

  /** `capacities` start with the outer links'. */
  constructor(
    ports: number,
    private readonly capacities: readonly number[],
  ) {
    this.utilisations = new Float64Array(2 * ports);
  }

  /** Returns what the board has done wrong, given whether it has promised that nothing overflows. */
  take(counts: Uint32Array, isLossless: boolean): string[] {
    const { capacities, utilisations, totals } = this;
    const peaks = counts.subarray(LINK_COUNTERS.length, LINK_COUNTERS.length + capacities.length);
    const rise = (name: keyof typeof totals): number => {
      const at = LINK_COUNTERS.indexOf(name);
      return (counts[at] - (this.lastCounts?.[at] ?? 0)) >>> 0;
    };
    const overflowed = rise('overflowCells');
    totals.policedCells += rise('policedCells');
    totals.overflowCells += overflowed;
    this.lastCounts = counts.slice();
    counts.subarray(-utilisations.length).forEach((cells, link) => {
      utilisations[link] += (cells / capacities[0] - utilisations[link]) / MEMORY_FRAMES;
    });
    if (!isLossless) return [];
    const level = peaks.findIndex((cells, index) => cells > capacities[index]);
    if (level >= 0)
      return [
        `a link of level ${level} was offered ${peaks[level]} cells in a frame, over its ${capacities[level]}`,
      ];
    return overflowed > 0 ? [`the switch lost ${overflowed} cells, though no link is overbooked`] : [];
  }

  /** The overbooked link that is most likely to overflow. */
  riskiest(loads: readonly LinkLoad[]): { link: number; bound: number } {
    const [capacity] = this.capacities;
    const bounds = loads.map(({ peakCells, largestPeak }, link) =>
      peakCells > capacity ? measuredBound(this.utilisations[link], capacity, largestPeak) : 0,
    );
    const bound = Math.max(...bounds);
    return { link: bounds.indexOf(bound), bound };
  }
}

export function riskAlarm(link: string, limit: number): Alarm {
  return {
    id: 'overflow-risk',
    message: `by its measured load, ${link} may overflow in more than ${limit} of its frames; release some of its flows`,
  };
}
