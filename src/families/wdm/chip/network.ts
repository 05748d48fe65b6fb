import { z } from 'zod';
import { integer } from '../../../contract/problem.js';
import { InputError, quote } from '../../../kernels/errors.js';

const MOST_ROUTERS = 10_000;
const side = integer(1, 100);
const name = z.string().max(64);
/** Two ports, and the rings that are switched on to pass between them. */
const crossings = z.array(z.tuple([name, name, integer(0, 100)])).max(256);

export const NETWORK = {
  topology: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.enum(['mesh', 'torus']), width: side, height: side }),
    z.strictObject({ kind: z.literal('gaussian'), a: side, b: side }),
    z.strictObject({
      kind: z.literal('graph'),
      routers: z.record(name, crossings),
      links: z.array(z.tuple([z.string(), z.string()])),
    }),
  ]),
  router: z.union([z.enum(['4x4', 'oxy']), crossings]).default('4x4'),
  /** Each is one end of a link, as router.port. */
  failedLinks: z.array(z.string()).default([]),
};
export type NetworkSpec = z.output<z.ZodObject<typeof NETWORK>>;
type Crossings = z.output<typeof crossings>;

export interface Port {
  readonly index: number;
  readonly router: number;
  readonly name: string;
  /** The rings to each port that light entering here can leave by. */
  readonly crossings: Map<Port, number>;
  /** The other end of its link. */
  peer?: Port | undefined;
}

const STEPS = { east: [1, 0], west: [-1, 0], north: [0, 1], south: [0, -1] };

function standardRouter(localRings: number): Crossings {
  const names = Object.keys(STEPS);
  return names.flatMap((from, index): Crossings => [
    ['local', from, localRings],
    ...names
      .slice(index + 1)
      .map((to, later): Crossings[number] => [from, to, Number(index % 2 === 1 || later > 0)]),
  ]);
}

/** The routers of a regular topology, and the one that a point stands for. */
function latticeOf(
  topology: Exclude<NetworkSpec['topology'], { kind: 'graph' }>,
): [number[][], (x: number, y: number) => string] {
  const box = (left: number, width: number, height: number): number[][] =>
    Array.from({ length: width * height }, (_, at) => [left + (at % width), Math.floor(at / width)]);
  const modulo = (value: number, by: number): number => ((value % by) + by) % by;
  if (topology.kind !== 'gaussian') {
    const { kind, width, height } = topology;
    return [
      box(0, width, height),
      (x, y) => (kind === 'mesh' ? [x, y] : [modulo(x, width), modulo(y, height)]).join(),
    ];
  }
  const { a, b } = topology;
  if (a > b) throw new InputError('topology: a must not be above b');
  // Two Gaussian integers are alike modulo a + bi when their products with a - bi are alike modulo a² + b².
  const norm = a * a + b * b;
  return [
    [...box(0, a, a), ...box(a, b, b)],
    (x, y) => [modulo(a * x + b * y, norm), modulo(a * y - b * x, norm)].join(),
  ];
}

/** Routers of micro-rings, and the waveguides between their ports. A regular topology names its routers `x,y`. */
export class Network {
  readonly names: string[] = [];
  readonly ports: Port[] = [];
  readonly isRegular: boolean;
  private readonly routers = new Map<string, number>();
  private readonly portsByName: Map<string, Port>[] = [];

  constructor({ topology, router, failedLinks }: NetworkSpec) {
    this.isRegular = topology.kind !== 'graph';
    if (topology.kind === 'graph') {
      for (const [each, table] of Object.entries(topology.routers)) this.addRouter(each, table);
      for (const [from, to] of topology.links) this.join(this.endOf(from), this.endOf(to));
    } else {
      const table = typeof router === 'string' ? standardRouter(Number(router === 'oxy')) : router;
      const [points, keyOf] = latticeOf(topology);
      const routerAt = new Map(points.map(([x, y], index) => [keyOf(x, y), index]));
      for (const point of points) this.addRouter(point.join(), table);
      points.forEach(([x, y], from) => {
        for (const [out, back] of [
          ['east', 'west'],
          ['north', 'south'],
        ] as const) {
          const to = routerAt.get(keyOf(x + STEPS[out][0], y + STEPS[out][1]));
          if (to !== undefined) this.join(this.portOf(from, out), this.portOf(to, back));
        }
      });
    }
    for (const port of failedLinks.map((end) => this.endOf(end))) {
      if (port.peer) port.peer.peer = undefined;
      port.peer = undefined;
    }
  }

  routerOf(routerName: string): number {
    const router = this.routers.get(routerName);
    if (router === undefined) throw new InputError(`there is no router ${quote(routerName)}`);
    return router;
  }

  portOf(router: number, portName = 'local'): Port {
    const port = this.portsByName[router].get(portName);
    if (!port) throw new InputError(`router ${quote(this.names[router])} has no port ${quote(portName)}`);
    return port;
  }

  nameOf(port: Port): string {
    return `${this.names[port.router]}.${port.name}`;
  }

  private endOf(text: string): Port {
    const dot = text.lastIndexOf('.');
    if (dot < 0) throw new InputError(`expected the end of a link as router.port, found ${quote(text)}`);
    return this.portOf(this.routerOf(text.slice(0, dot)), text.slice(dot + 1));
  }

  private addRouter(routerName: string, table: Crossings): void {
    const router = this.names.push(routerName) - 1;
    if (router === MOST_ROUTERS) throw new InputError(`a network has at most ${MOST_ROUTERS} routers`);
    this.routers.set(routerName, router);
    this.portsByName.push(new Map());
    for (const portName of new Set(['local', ...table.flatMap(([from, to]) => [from, to])])) {
      const port = { index: this.ports.length, router, name: portName, crossings: new Map<Port, number>() };
      this.ports.push(port);
      this.portsByName[router].set(portName, port);
    }
    for (const [from, to, rings] of table) {
      if (from === to) throw new InputError(`a router cannot turn light back out of ${quote(from)}`);
      this.portOf(router, from).crossings.set(this.portOf(router, to), rings);
      this.portOf(router, to).crossings.set(this.portOf(router, from), rings);
    }
  }

  private join(from: Port, to: Port): void {
    const wrong = [from, to].find((port) => port.peer !== undefined || port.name === 'local');
    if (wrong) throw new InputError(`${quote(this.nameOf(wrong))} is local, or has a link already`);
    [from.peer, to.peer] = [to, from];
  }
}
