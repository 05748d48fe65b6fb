// Chernoff bounds on the chance that a frame overflows a link. They say nothing of how much is then lost.
import { largestWhere } from '../../../kernels/search.js';

/** Independent flows that each send at most `peak` in a frame, and `mean` on average. */
export interface FlowClass {
  readonly peak: number;
  readonly mean: number;
  readonly count: number;
}

const HALVINGS = 100;

/** Where a rising function crosses zero between two points. */
function rootOf(rising: (x: number) => number, low: number, high: number): number {
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}

export function overflowBound(classes: readonly FlowClass[], capacity: number): number {
  const total = (term: (flows: FlowClass) => number): number =>
    classes.reduce((sum, flows) => sum + flows.count * term(flows), 0);
  if (total(({ peak }) => peak) <= capacity) return 0;
  if (total(({ mean }) => mean) >= capacity) return 1;
  // A flow's moment function over e^(θ × peak), which cannot overflow however large θ is.
  const scaled = ({ peak, mean }: FlowClass, theta: number): number =>
    mean / peak + (1 - mean / peak) * Math.exp(-theta * peak);
  const excess = (theta: number): number => total((flows) => flows.mean / scaled(flows, theta)) - capacity;
  let high = 1 / capacity;
  while (excess(high) < 0) high *= 2;
  const theta = rootOf(excess, 0, high);
  return Math.exp(total((flows) => theta * flows.peak + Math.log(scaled(flows, theta))) - theta * capacity);
}

/** How many such flows a link takes. */
export function mostFlows({ peak, mean }: Omit<FlowClass, 'count'>, capacity: number, risk: number): number {
  return largestWhere(
    Math.floor(capacity / mean),
    (count) => overflowBound([{ peak, mean, count }], capacity) <= risk,
  );
}

/** For flows that come and go as a Poisson process, of which only the largest peak and the link's load are known. */
export function measuredBound(utilisation: number, capacity: number, largestPeak: number): number {
  if (utilisation >= 1) return 1;
  return Math.exp(-(capacity / largestPeak) * (utilisation - 1 - Math.log(utilisation)));
}

export function highestUtilisation(capacity: number, largestPeak: number, risk: number): number {
  return rootOf((utilisation) => measuredBound(utilisation, capacity, largestPeak) - risk, 0, 1);
}
