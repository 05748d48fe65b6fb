// A chip as its board reports it.
import type { Geometry } from '../../../contract/board.js';
import { InputError, requireInteger } from '../../../kernels/errors.js';
import type { Wiring } from '../checker-routes.js';
import { Network, type NetworkSpec, type Port } from './network.js';
import { MOST_ROUTER_LINKS, type ChipPart } from './part.js';

export const MOST_CHIP_ROUTERS = 128;
export const MOST_RINGS = 100;

export interface ChipShape {
  readonly routers: number;
  /** Of each router. Port 0 is the local one. */
  readonly ports: number;
  readonly wavelengths: number;
}

export function chipShapeOf({ chip, ports }: Geometry): ChipShape | undefined {
  return chip && { routers: ports, ports: chip.links + 1, wavelengths: chip.wavelengths };
}

export function vetChip(chip: ChipPart, { ports }: Geometry): void {
  requireInteger("a chip's routers", ports, 2, MOST_CHIP_ROUTERS);
  requireInteger('links', chip.links, 1, MOST_ROUTER_LINKS);
  requireInteger('wavelengths', chip.wavelengths, 1, 32);
}

/** Each pair of a router's ports, in the order of CHIP_RINGS. */
export function crossingsOf(ports: number): [number, number][] {
  return Array.from({ length: ports }, (_, to) =>
    Array.from({ length: to }, (_each, from): [number, number] => [from, to]),
  ).flat();
}

/** A link's end as the board numbers it: router × ports + port, with a router's ports in the order of its table. */
export function endsOf(network: Network, { routers, ports }: ChipShape): Map<Port, number> {
  if (network.names.length !== routers)
    throw new InputError(`the topology has ${network.names.length} routers, but board.ports is ${routers}`);
  return new Map(
    network.ports.map((port) => {
      const place = port.index - network.portOf(port.router).index;
      if (place >= ports) throw new InputError(`${network.nameOf(port)} is past board.chip.links`);
      return [port, port.router * ports + place];
    }),
  );
}

function emptyWiring({ routers, ports }: ChipShape): Wiring {
  const ends = routers * ports;
  return {
    ports,
    peer: new Int32Array(ends).fill(-1),
    isDead: new Uint8Array(ends),
    rings: new Int32Array(ends * ports).fill(-1),
  };
}

export function wiringOf(ends: Map<Port, number>, shape: ChipShape): Wiring {
  const wiring = emptyWiring(shape);
  for (const [port, end] of ends) {
    wiring.peer[end] = (port.peer && ends.get(port.peer)) ?? -1;
    for (const [exit, rings] of port.crossings)
      wiring.rings[end * shape.ports + ((ends.get(exit) ?? 0) % shape.ports)] = rings;
  }
  return wiring;
}

export function packLinks({ peer, isDead }: Wiring): Uint32Array {
  return Uint32Array.from(peer, (other, end) => 2 * (other + 1) + isDead[end]);
}

export function packRings({ ports, peer, rings }: Wiring): Uint32Array {
  const crossings = crossingsOf(ports);
  return new Uint32Array((peer.length / ports) * crossings.length).map((_, at) => {
    const [from, to] = crossings[at % crossings.length];
    return rings[(Math.floor(at / crossings.length) * ports + from) * ports + to] + 1;
  });
}

/** A link is dead if either of its ends says so. */
export function unpackWiring(links: Uint32Array, rings: Uint32Array, shape: ChipShape): Wiring {
  const { ports } = shape;
  const wiring = emptyWiring(shape);
  const crossings = crossingsOf(ports);
  links.forEach((link, end) => {
    const peer = (wiring.peer[end] = (link >>> 1) - 1);
    if (peer < 0) return;
    if (end % ports === 0 || peer === end || links[peer] >>> 1 !== end + 1)
      throw new RangeError(`the board reports a link at ${nameOfEnd(end, ports)} that does not lead back`);
    wiring.isDead[end] = (link | links[peer]) & 1;
  });
  rings.forEach((count, at) => {
    const [first, [from, to]] = [Math.floor(at / crossings.length) * ports, crossings[at % crossings.length]];
    requireInteger("a crossing's rings", count - 1, -1, MOST_RINGS);
    wiring.rings[(first + from) * ports + to] = wiring.rings[(first + to) * ports + from] = count - 1;
  });
  return wiring;
}

export function nameOfEnd(end: number, ports: number): string {
  return `${Math.floor(end / ports)}.${end % ports}`;
}

/** The live links, for the router. Routers and ports are named by their numbers, but for the local port. */
export function networkOf({ ports, peer, isDead, rings }: Wiring): Network {
  const tableOf = (router: number): Exclude<NetworkSpec['router'], string> =>
    crossingsOf(ports).flatMap(([from, to]) => {
      const count = rings[(router * ports + from) * ports + to];
      return count < 0 ? [] : [[from === 0 ? 'local' : String(from), String(to), count]];
    });
  const isCrossed = (end: number): boolean =>
    rings.subarray(end * ports, (end + 1) * ports).some((count) => count >= 0);
  const routers = Object.fromEntries(
    Array.from({ length: peer.length / ports }, (_, router) => [router, tableOf(router)]),
  );
  const links = [...peer].flatMap((other, end): [string, string][] =>
    other > end && !isDead[end] && isCrossed(end) && isCrossed(other)
      ? [[nameOfEnd(end, ports), nameOfEnd(other, ports)]]
      : [],
  );
  return new Network({ topology: { kind: 'graph', routers, links }, router: [], failedLinks: [] });
}
