import fc from 'fast-check';
import { SparseMatrix } from '../sparse-matrix.js';

export function holds(arbitraries, predicate, numRuns = 200) {
  fc.assert(fc.property(...arbitraries, predicate), { seed: 2718, numRuns });
}

/** Square matrices from empty to dense, whose entries range from all alike to wildly different. */
export function matrices(mostPorts, mostCells = 1000, leastPorts = 1) {
  return fc
    .record({
      ports: fc.integer({ min: leastPorts, max: mostPorts }),
      zeros: fc.constantFrom(0, 1, 6),
      most: fc.constantFrom(1, 3, 20, mostCells),
    })
    .chain(({ ports, zeros, most }) => {
      const entry = fc.oneof(
        { arbitrary: fc.constant(0), weight: zeros },
        { arbitrary: fc.integer({ min: 1, max: Math.min(most, mostCells) }), weight: 2 },
      );
      const ofPorts = (item) => fc.array(item, { minLength: ports, maxLength: ports });
      return ofPorts(ofPorts(entry));
    });
}

export function sparse(rows) {
  return SparseMatrix.fromDense(rows.length, rows.flat());
}

export function permutations(size) {
  if (size === 0) return [[]];
  return permutations(size - 1).flatMap((rest) =>
    Array.from({ length: size }, (_, at) => rest.toSpliced(at, 0, size - 1)),
  );
}

export function transpose(rows) {
  return rows.map((_, column) => rows.map((row) => row[column]));
}

export function total(values) {
  return values.reduce((sum, value) => sum + value, 0);
}

export function largestLineSum(rows) {
  return Math.max(...[...rows, ...transpose(rows)].map(total));
}
