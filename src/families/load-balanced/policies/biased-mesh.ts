import { routeInTwoHops, type MeshRouting } from '../logic/two-hop.js';
import type { Rates } from './mesh-throughput.js';

/** Capacities are shares of a node's whole capacity. */
export interface BiasedMesh extends Partial<MeshRouting> {
  selfLink: number;
  otherLink: number;
  guaranteedThroughput: number;
  gainOverUniform: number;
}

/** The one fixed interconnect with the best guarantee. Its fabric must let a cell leave after one hop. */
export function biasedMesh(ports: number, traffic?: Rates): BiasedMesh {
  const selfLink = 1 / (2 * ports - 1);
  return {
    selfLink,
    otherLink: 2 * selfLink,
    guaranteedThroughput: ports * selfLink,
    gainOverUniform: 2 * ports * selfLink,
    ...(traffic &&
      routeInTwoHops(
        traffic,
        (from, to) => (from === to ? selfLink : 2 * selfLink),
        (input, output, node) => node !== input && node !== output,
      )),
  };
}
