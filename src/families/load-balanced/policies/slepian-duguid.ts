import { Colouring } from '../../../kernels/colouring.js';
import type { Lap } from '../racks/population.js';

/**
 * Splits a regular bipartite multigraph into `degree` permutations. Input u's outputs are the `degree` entries
 * of `edges` from u × degree. They are put in order, so that the k-th of each input's forms permutation k.
 */
export type Decomposer = (
  size: number,
  degree: number,
  edges: Uint16Array,
  lap: Lap<'greedy' | 'back-trace'>,
) => void;

/** The greedy pass. Returns the places in `edges` of those that fitted no permutation. */
export function placeGreedily(colouring: Colouring, edges: Uint16Array): number[] {
  const leftOver: number[] = [];
  for (let input = 0, at = 0; at < edges.length; input++) {
    for (const end = at + colouring.colours; at < end; at++) {
      if (!colouring.placeGreedily(input, edges[at])) leftOver.push(at);
    }
  }
  return leftOver;
}

/** Builds all the permutations at once. */
export const slepianDuguid: Decomposer = (size, degree, edges, lap) => {
  const colouring = new Colouring(size, degree);
  const leftOver = placeGreedily(colouring, edges);
  lap('greedy');
  for (const at of leftOver) colouring.placeByExchange(Math.floor(at / degree), edges[at]);
  for (let input = 0, at = 0; input < size; input++) {
    for (let colour = 0; colour < degree; colour++) edges[at++] = colouring.outputOf(input, colour);
  }
  lap('back-trace');
};
