import type { SparseMatrix } from '../../../kernels/sparse-matrix.js';

/** The planners whose worst case is proven. */
export const PROVEN_PLANNERS = ['exact', 'min', 'qlef', 'double', 'adaptive', 'srf', 'list', 'bff'] as const;
export type ProvenPlanner = (typeof PROVEN_PLANNERS)[number];

/** No admissible demand takes longer than reconfigSlots × configurations + dataSlots. */
export interface WorstCase {
  /** K: the set-ups paid for, one after another. */
  readonly configurations: number;
  /** W, with every rounding included. */
  readonly dataSlots: number;
}

export function isProven(id: string): id is ProvenPlanner {
  return (PROVEN_PLANNERS as readonly string[]).includes(id);
}

export function hasFreeCount(id: string): id is 'adaptive' | 'srf' {
  return id === 'adaptive' || id === 'srf';
}

/** SRF pairs the ports, so an odd count gains an idle one. */
export function pairedPorts(id: ProvenPlanner, ports: number): number {
  return id === 'srf' ? ports + (ports % 2) : ports;
}

/** `count` is the K of `adaptive` and `srf`; the others fix their own. */
export function worstCase(id: ProvenPlanner, ports: number, batchSlots: number, count = 0): WorstCase {
  switch (id) {
    case 'exact':
      return { configurations: ports ** 2 - 2 * ports + 2, dataSlots: batchSlots };
    case 'min':
      return { configurations: ports, dataSlots: weighShares(minShares(ports), batchSlots) };
    case 'qlef':
      return { configurations: ports, dataSlots: weighShares(qlefShares(ports), batchSlots) };
    case 'double':
      return { configurations: 2 * ports, dataSlots: 2 * ports * Math.ceil(batchSlots / ports) };
    case 'list':
      return { configurations: 2 * ports, dataSlots: 2 * batchSlots };
    case 'bff':
      return { configurations: ports, dataSlots: 2 * batchSlots };
    case 'adaptive':
    case 'srf': {
      const paired = pairedPorts(id, ports);
      const quantum = Math.ceil(batchSlots / (count - paired));
      const light = id === 'srf' ? paired / 2 : 0;
      return { configurations: count, dataSlots: (count - light) * quantum + light * Math.ceil(quantum / 2) };
    }
  }
}

/** The range of K that `adaptive` and `srf` can use. Past it, `exact` is better in every way. */
export function countRange(id: 'adaptive' | 'srf', ports: number): { least: number; most: number } {
  const paired = pairedPorts(id, ports);
  return { least: paired + 1, most: Math.max(paired + 1, (paired - 1) ** 2) };
}

/** The worst case that ends soonest. Where K is free it stays within `tableDepth`, if any K does. */
export function shortestWorstCase(
  id: ProvenPlanner,
  fabric: { readonly ports: number; readonly reconfigSlots: number; readonly tableDepth: number },
  batchSlots: number,
): WorstCase {
  const { ports, reconfigSlots, tableDepth } = fabric;
  if (!hasFreeCount(id)) return worstCase(id, ports, batchSlots);
  const { least, most } = countRange(id, ports);
  let best = worstCase(id, ports, batchSlots, least);
  for (let count = least + 1; count <= Math.min(most, tableDepth); count++) {
    if (reconfigSlots * count + batchSlots >= durationOf(best, reconfigSlots)) break;
    const candidate = worstCase(id, ports, batchSlots, count);
    if (durationOf(candidate, reconfigSlots) < durationOf(best, reconfigSlots)) best = candidate;
  }
  return best;
}

export function durationOf({ configurations, dataSlots }: WorstCase, reconfigSlots: number): number {
  return reconfigSlots * configurations + dataSlots;
}

/** MIN's configuration n lasts at most T / shares[n] slots. */
export function minShares(ports: number): number[] {
  if (ports === 1) return [1];
  const shares: number[] = [];
  let divisor = 2;
  do {
    shares.push(...new Array<number>(2 * (divisor - 1)).fill(divisor / 2));
    divisor *= 2;
  } while (shares.length + 2 * (divisor - 1) <= ports / 4);
  return shares.concat(new Array<number>(ports - shares.length).fill(divisor / 2));
}

/** QLEF's configuration n lasts at most T / shares[n] slots. */
export function qlefShares(ports: number): number[] {
  const lastGreedy = Math.max(0, Math.ceil(ports / 2) - 2);
  return Array.from({ length: ports }, (_, index) => {
    const n = Math.min(index, lastGreedy);
    const b = 3 * ports - 4 * n - 1;
    const delta = Math.floor((Math.sqrt(b * b + 8 * (ports - 1) * (n + 2)) - b) / 4);
    return Math.ceil((n - delta) / 2) + 1;
  });
}

function weighShares(shares: readonly number[], batchSlots: number): number {
  return shares.reduce((total, share) => total + Math.floor(batchSlots / share), 0);
}

/** The time that the busiest line needs for its data and its set-ups, spread over the best number of planes. */
export function lowerBound(demand: SparseMatrix, reconfigSlots: number, planes: number): number {
  let bound = 0;
  for (let line = 0; line < 2 * demand.size; line++) {
    if (demand.lineCount[line] === 0) continue;
    // Both terms fall or stay level as planes are added, so using them all is best.
    const setups = Math.max(demand.lineCount[line], planes);
    bound = Math.max(bound, Math.ceil((demand.lineSum[line] + reconfigSlots * setups) / planes));
  }
  return bound;
}
