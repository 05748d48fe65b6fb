// Judges one destination's routing table by walking it, against costs found by plain relaxation.

/** An end is router × ports + port, and port 0 is the local one. */
export interface Wiring {
  readonly ports: number;
  /** By end: the other end of its link or -1, and whether that link has failed. */
  readonly peer: Int32Array;
  readonly isDead: Uint8Array;
  /** By end entered × ports + port left: the rings switched on, or -1 if light cannot go that way. */
  readonly rings: Int32Array;
}

export interface RouteTable {
  readonly destination: number;
  /** By end entered: the next hop, and then the other candidates in order. */
  readonly ways: readonly (readonly number[])[];
  /** By source: the hops by which a burst follows its control packet. */
  readonly offsets: readonly number[];
}

interface Walk {
  /** Along the next hops. */
  readonly cost: number;
  /** Along any candidates. */
  readonly mostHops: number;
  readonly leastHops: number;
}

const RING = 1000;

function leastCosts(
  { ports, peer, isDead, rings }: Wiring,
  destination: number,
  hopCost: number,
): Float64Array {
  const costs = new Float64Array(peer.length).fill(Infinity);
  for (let hasFallen = true; hasFallen;) {
    hasFallen = false;
    for (let at = 0; at < rings.length; at++) {
      const entry = Math.floor(at / ports);
      const exit = entry - (entry % ports) + (at % ports);
      const onward = peer[exit] >= 0 && !isDead[exit] ? hopCost + costs[peer[exit]] : Infinity;
      const cost = RING * rings[at] + (exit === destination * ports ? 0 : onward);
      if (rings[at] < 0 || cost >= costs[entry]) continue;
      costs[entry] = cost;
      hasFallen = true;
    }
  }
  return costs;
}

/** `sigma` is a hop's energy in rings. Without it, hops count before rings. */
export function checkRoutes(
  wiring: Wiring,
  { destination, ways, offsets }: RouteTable,
  sigma?: number,
): string[] {
  const { ports, peer, isDead, rings } = wiring;
  const hopCost = sigma === undefined ? 2 ** 32 : Math.round(RING * sigma);
  const nameOf = (end: number): string => `${Math.floor(end / ports)}.${end % ports}`;
  const walks = new Map<number, Walk | string>();

  const leave = (entry: number, port: number): Walk | string => {
    const [exit, crossing] = [entry - (entry % ports) + port, RING * rings[entry * ports + port]];
    if (crossing < 0) return `light cannot cross from ${nameOf(entry)} to ${nameOf(exit)}`;
    if (exit === destination * ports) return { cost: crossing, mostHops: 0, leastHops: 0 };
    if (peer[exit] < 0 || isDead[exit]) return `${nameOf(exit)} has no live link`;
    const rest = walkFrom(peer[exit]);
    if (typeof rest === 'string') return rest;
    return {
      cost: crossing + hopCost + rest.cost,
      mostHops: rest.mostHops + 1,
      leastHops: rest.leastHops + 1,
    };
  };
  const walkFrom = (entry: number): Walk | string => {
    const known = walks.get(entry);
    if (known !== undefined) return known;
    walks.set(entry, `a walk comes back to ${nameOf(entry)}`);
    const each = ways[entry].map((port) => leave(entry, port));
    const sound = each.filter((walk) => typeof walk !== 'string');
    const wrong =
      each.length === 0 ? `${nameOf(entry)} has no next hop` : each.find((walk) => typeof walk === 'string');
    const isSorted = sound.every(({ cost }, place) => place === 0 || cost >= sound[place - 1].cost);
    const walk = wrong ?? {
      cost: sound[0].cost,
      mostHops: Math.max(...sound.map(({ mostHops }) => mostHops)),
      leastHops: Math.min(...sound.map(({ leastHops }) => leastHops)),
    };
    walks.set(entry, isSorted ? walk : `the candidates of ${nameOf(entry)} are out of order`);
    return walks.get(entry) ?? walk;
  };

  for (const [entry, least] of leastCosts(wiring, destination, hopCost).entries()) {
    if (entry === destination * ports || (least === Infinity && ways[entry].length === 0)) continue;
    const walk = walkFrom(entry);
    let wrong: string | undefined;
    if (typeof walk === 'string') wrong = walk;
    else if (walk.cost > least) wrong = `there is a cheaper way from ${nameOf(entry)}`;
    else if (walk.mostHops > walk.leastHops)
      wrong = `a candidate of ${nameOf(entry)} is not on a shortest path`;
    else if (entry % ports === 0 && offsets[entry / ports] < walk.mostHops)
      wrong = `a burst from router ${entry / ports} would overtake its control packet`;
    if (wrong !== undefined) return [`towards router ${destination}, ${wrong}`];
  }
  return [];
}
