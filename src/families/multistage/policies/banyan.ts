import { requirePowerOfTwo } from '../../../kernels/sizes.js';
import { UniquePathRouter } from './x2-2x.js';

export function banyanFactors(what: string, ports: number): number[] {
  return new Array<number>(requirePowerOfTwo(what, ports)).fill(2);
}

/** X2 nested down to 2×2 elements: each stage steers by the next bit of the output, from the highest. */
export function banyanRouter(ports: number): UniquePathRouter {
  return new UniquePathRouter(ports, banyanFactors('a banyan', ports), false);
}
