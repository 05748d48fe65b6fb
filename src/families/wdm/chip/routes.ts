import { InputError } from '../../../kernels/errors.js';
import { MinHeap } from '../../../kernels/heap.js';
import type { Network, Port } from './network.js';

export const OBJECTIVES = ['energy', 'hops', 'xy', 'odd-even'] as const;
export type Objective = (typeof OBJECTIVES)[number];

/** Costs are whole thousandths of a ring, so that ties are exact. */
const RING = 1000;
/** More than all the rings that a path can pass. */
const HOP_FIRST = 2 ** 32;

function isVertical({ name }: Port): boolean {
  return name === 'north' || name === 'south';
}

function allowsTurn(network: Network, objective: Objective, from: Port, to: Port): boolean {
  if (objective === 'xy') return !isVertical(from) || isVertical(to) || to.name === 'local';
  if (objective !== 'odd-even') return true;
  const isEven = parseInt(network.names[from.router]) % 2 === 0;
  return isEven ? !(from.name === 'west' && isVertical(to)) : !(isVertical(from) && to.name === 'west');
}

/** The best way to one destination from every port that light can enter by: Dijkstra, backwards. */
export class Routes {
  /** By the index of the port entered. Hops are Infinity where there is no way. */
  readonly exit: (Port | undefined)[];
  readonly hops: Float64Array;
  readonly rings: Float64Array;

  /** `hopEnergy` is in rings. */
  constructor(network: Network, destination: number, objective: Objective, hopEnergy: number) {
    if (!network.isRegular && (objective === 'xy' || objective === 'odd-even'))
      throw new InputError(`${objective} needs a mesh, a torus or a Gaussian network`);
    const { ports } = network;
    const hopCost = objective === 'energy' ? Math.round(hopEnergy * RING) : HOP_FIRST;
    const cost = new Float64Array(ports.length).fill(Infinity);
    const heap = new MinHeap();
    this.exit = ports.map(() => undefined);
    this.hops = cost.slice();
    this.rings = cost.slice();
    const reach = (exit: Port, hops: number, ringsAfter: number): void => {
      for (const [entry, crossing] of exit.crossings) {
        const total = hops * hopCost + (ringsAfter + crossing) * RING;
        const isBetter =
          total < cost[entry.index] || (total === cost[entry.index] && hops < this.hops[entry.index]);
        if (!isBetter || !allowsTurn(network, objective, entry, exit)) continue;
        this.exit[entry.index] = exit;
        this.hops[entry.index] = hops;
        this.rings[entry.index] = ringsAfter + crossing;
        heap.push((cost[entry.index] = total), entry.index);
      }
    };
    const local = network.portOf(destination);
    reach(local, 0, 0);
    while (heap.length > 0) {
      const isCurrent = heap.leastKey === cost[heap.leastItem];
      const { index, peer } = ports[heap.pop()];
      if (isCurrent && peer) reach(peer, this.hops[index] + 1, this.rings[index]);
    }
    this.exit[local.index] = local;
    this.hops[local.index] = this.rings[local.index] = 0;
  }

  /** The ports left by, down to the destination's local one. */
  walk(from: Port): Port[] {
    const path: Port[] = [];
    for (let exit = this.exit[from.index]; exit; exit = exit.peer && this.exit[exit.peer.index])
      path.push(exit);
    return path;
  }

  /** Every link that leads on from here: fewest hops first, and then fewest rings, this crossing included. */
  ways(entry: Port): { port: Port; hops: number; rings: number }[] {
    return [...entry.crossings]
      .flatMap(([port, rings]) =>
        port.peer
          ? { port, hops: this.hops[port.peer.index] + 1, rings: rings + this.rings[port.peer.index] }
          : [],
      )
      .filter(({ hops }) => hops < Infinity)
      .sort((a, b) => a.hops - b.hops || a.rings - b.rings);
  }

  /** For the objective `hops`: the ways on that lie on a shortest path. */
  candidates(entry: Port): ReturnType<Routes['ways']> {
    return this.ways(entry).filter(({ hops }) => hops === this.hops[entry.index]);
  }
}
