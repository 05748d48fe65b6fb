import { overflowBound, type FlowClass } from './policies/qc-lossy.js';

export interface RoutedFlows extends FlowClass {
  readonly links: readonly number[];
}

export interface LinkLoad {
  readonly peakCells: number;
  readonly meanCells: number;
  readonly largestPeak: number;
  /** 0 unless the link is overbooked. */
  readonly overflowBound: number;
}

export function loadOf(link: number, capacity: number, flows: readonly RoutedFlows[]): LinkLoad {
  const crossing = flows.filter(({ links }) => links.includes(link));
  return {
    peakCells: crossing.reduce((total, { peak, count }) => total + peak * count, 0),
    meanCells: crossing.reduce((total, { mean, count }) => total + mean * count, 0),
    largestPeak: crossing.reduce((most, { peak }) => Math.max(most, peak), 0),
    overflowBound: overflowBound(crossing, capacity),
  };
}

/**
 * Why some more flows cannot join those admitted, if they cannot. With no `risk` their peaks must fit every link of
 * their route. With one, each link's chance of overflowing in a frame must stay within it.
 */
export function objectionToFlows(
  wanted: RoutedFlows,
  admitted: readonly RoutedFlows[],
  {
    capacityOf,
    nameOf,
    risk,
  }: { capacityOf: (link: number) => number; nameOf: (link: number) => string; risk: number | undefined },
): string | undefined {
  for (const link of wanted.links) {
    const capacity = capacityOf(link);
    const { peakCells, overflowBound: bound } = loadOf(link, capacity, [...admitted, wanted]);
    if (peakCells <= capacity) continue;
    if (risk === undefined) {
      const free = capacity - peakCells + wanted.peak * wanted.count;
      return `${nameOf(link)} would be booked for ${peakCells} of its ${capacity} cells a frame; ${free} are free`;
    }
    if (bound > risk)
      return `${nameOf(link)} could overflow in ${bound.toPrecision(2)} of its frames, and the limit is ${risk}`;
  }
  return undefined;
}
