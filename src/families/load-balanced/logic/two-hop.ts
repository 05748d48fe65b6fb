import type { Rates } from '../policies/mesh-throughput.js';

/** One way from an input to an output. With no `via` it takes the one link between them. */
export interface Route {
  input: number;
  output: number;
  via?: number;
  rate: number;
}

export interface MeshRouting {
  /** The most that the traffic can be scaled by on these routes. Null if there is no traffic. */
  throughput: number | null;
  linkLoads: number[][];
  /** Left out above 16 ports. */
  routes?: Route[];
}

const MOST_LISTED_PORTS = 16;

/** Sends 1/N of each demand through each node that `isStopover` allows, and the rest directly. */
export function routeInTwoHops(
  traffic: Rates,
  capacity: (from: number, to: number) => number,
  isStopover: (input: number, output: number, node: number) => boolean,
): MeshRouting {
  const ports = traffic.length;
  const linkLoads = traffic.map((row) => row.map(() => 0));
  const routes: Route[] | undefined = ports <= MOST_LISTED_PORTS ? [] : undefined;
  traffic.forEach((row, input) => {
    row.forEach((demand, output) => {
      let direct = ports;
      for (let via = 0; demand > 0 && via < ports; via++) {
        if (!isStopover(input, output, via)) continue;
        direct--;
        linkLoads[input][via] += demand / ports;
        linkLoads[via][output] += demand / ports;
        routes?.push({ input, output, via, rate: demand / ports });
      }
      const rate = (demand * direct) / ports;
      linkLoads[input][output] += rate;
      if (rate > 0) routes?.push({ input, output, rate });
    });
  });
  const scale = Math.min(
    ...linkLoads.map((row, from) => Math.min(...row.map((load, to) => capacity(from, to) / load))),
  );
  return { throughput: Number.isFinite(scale) ? scale : null, linkLoads, ...(routes && { routes }) };
}
