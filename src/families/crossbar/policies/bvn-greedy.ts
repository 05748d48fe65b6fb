import type { Rates } from '../../../kernels/slot-table.js';
import type { WeightedMatching } from './bvn.js';

/** At most 2N - 1 matchings that cover the rates. Each takes the largest entries that it can, and the weight of its first. */
export function coverGreedily(rates: Rates): WeightedMatching[] {
  const ports = rates.length;
  const cells = rates.flat();
  // A weight is the largest entry left, so whatever a matching touches is covered, and one sort serves for all.
  let left = cells
    .flatMap((count, pair) => (count > 0 ? pair : []))
    .sort((a, b) => cells[b] - cells[a] || a - b);
  const terms: WeightedMatching[] = [];
  while (left.length > 0) {
    const outputs = new Array<number>(ports).fill(-1);
    const isTaken = new Uint8Array(ports);
    terms.push({ weight: cells[left[0]], outputs });
    left = left.filter((pair) => {
      const [input, output] = [Math.floor(pair / ports), pair % ports];
      if (outputs[input] >= 0 || isTaken[output]) return true;
      outputs[input] = output;
      isTaken[output] = 1;
      return false;
    });
  }
  return terms;
}
