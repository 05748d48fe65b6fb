import { z } from 'zod';
import { integer, parseProblem } from '../../../contract/problem.js';
import { sum } from '../../../kernels/arrays.js';
import { InputError, quote, UnmetError } from '../../../kernels/errors.js';
import { Network, NETWORK } from './network.js';
import { SIGMA } from './part.js';
import { OBJECTIVES, Routes, type Objective } from './routes.js';

const MOST_TABLE_ROUTERS = 256;

const ROUTING = z.strictObject({
  ...NETWORK,
  source: z.string(),
  /** Without it, every other router. */
  destination: z.string().optional(),
  sigma: SIGMA.default(1),
  /** A circuit has one to set it up and one to tear it down. A burst has one. */
  controlPackets: integer(1, 2).default(2),
  objective: z.enum(OBJECTIVES).default('energy'),
  tables: z.boolean().default(false),
});
export type ChipQuestion = z.input<typeof ROUTING>;

export interface ChipRouting {
  routers: number;
  paths: { destination: string; exits: string[]; hops: number; rings: number; energy: number }[];
  /** Sums over the paths. Energy is in rings. */
  hops: number;
  rings: number;
  energy: number;
  /** Against the shortest paths that have the fewest rings. */
  saving: number;
  /** By destination, and then by the router.port entered: the port to leave by. */
  tables?: Record<string, Record<string, string>>;
}

export function routeChip(question: ChipQuestion): ChipRouting {
  const { source, destination, sigma, controlPackets, objective, tables, ...spec } = parseProblem(
    ROUTING,
    question,
  );
  const network = new Network(spec);
  const { names, ports } = network;
  if (tables && names.length > MOST_TABLE_ROUTERS)
    throw new InputError(`tables are listed for at most ${MOST_TABLE_ROUTERS} routers`);
  const start = network.portOf(network.routerOf(source));
  const energyOf = (hops: number, rings: number): number =>
    (Math.round(1000 * controlPackets * sigma) * hops + 1000 * rings) / 1000;
  const routesTo = (name: string, by: Objective): Routes =>
    new Routes(network, network.routerOf(name), by, controlPackets * sigma);
  const routed = (by: Objective): Omit<ChipRouting, 'routers' | 'saving'> => {
    const paths = (destination === undefined ? names.filter((name) => name !== source) : [destination]).map(
      (name) => {
        const routes = routesTo(name, by);
        const [hops, rings] = [routes.hops[start.index], routes.rings[start.index]];
        if (hops === Infinity) throw new UnmetError(`no path leads from ${quote(source)} to ${quote(name)}`);
        return {
          destination: name,
          exits: routes.walk(start).map((port) => network.nameOf(port)),
          hops,
          rings,
          energy: energyOf(hops, rings),
        };
      },
    );
    const [hops, rings] = [sum(paths.map((path) => path.hops)), sum(paths.map((path) => path.rings))];
    return { hops, rings, energy: energyOf(hops, rings), paths };
  };
  const tableTo = (name: string): Record<string, string> =>
    Object.fromEntries(
      routesTo(name, objective).exit.flatMap((exit, entry) =>
        exit ? [[network.nameOf(ports[entry]), exit.name]] : [],
      ),
    );
  const best = routed(objective);
  const shortest = objective === 'hops' ? best : routed('hops');
  return {
    routers: names.length,
    saving: shortest.energy === 0 ? 0 : 1 - best.energy / shortest.energy,
    ...best,
    ...(tables && { tables: Object.fromEntries(names.map((name) => [name, tableTo(name)])) }),
  };
}

const CHOICE = z.strictObject({
  ...NETWORK,
  at: z.string(),
  inPort: z.string().default('local'),
  destination: z.string(),
});

export function listCandidates(question: unknown): {
  candidates: { port: string; hops: number; rings: number }[];
} {
  const { at, inPort, destination, ...spec } = parseProblem(CHOICE, question);
  const network = new Network(spec);
  const routes = new Routes(network, network.routerOf(destination), 'hops', 0);
  return {
    candidates: routes
      .candidates(network.portOf(network.routerOf(at), inPort))
      .map((way) => ({ ...way, port: way.port.name })),
  };
}
