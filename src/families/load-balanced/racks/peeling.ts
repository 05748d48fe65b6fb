import { Matching } from '../../../kernels/matching.js';
import type { Decomposer } from '../policies/slepian-duguid.js';

/** Birkhoff and von Neumann's way: removes one perfect matching at a time. */
export const peelMatchings: Decomposer = (size, degree, edges, lap) => {
  const matching = new Matching(size);
  edges.forEach((output, at) => {
    matching.allow(Math.floor(at / degree), output);
  });
  for (let peeled = 0; peeled < degree; peeled++) {
    if (!matching.complete()) throw new RangeError('the graph is not regular');
    for (let input = 0; input < size; input++) {
      const rest = edges.subarray(input * degree + peeled, (input + 1) * degree);
      const output = matching.columnOf[input];
      rest[rest.indexOf(output)] = rest[0];
      rest[0] = output;
      if (!rest.includes(output, 1)) matching.forbid(input, output);
    }
  }
  lap('back-trace');
};
