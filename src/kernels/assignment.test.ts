import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Assignment } from './assignment.js';
import { FastAssignment, MAX_FAST_WEIGHT } from './fast-assignment.js';
import { Random } from './random.js';
import { holds, matrices, permutations, sparse, total } from './testing/matrices.js';

function exactWeight(rows) {
  const { lineStart, column, value } = sparse(rows);
  const assignment = new Assignment(rows.length);
  const weight = assignment.solve({ start: lineStart, end: lineStart.subarray(1), column, weight: value });
  const columns = [...assignment.edgeOf].filter((edge) => edge >= 0).map((edge) => column[edge]);
  expect(new Set(columns).size).toBe(columns.length);
  return weight;
}

function fastWeight(rows, tolerance, hintOf) {
  const assignment = new FastAssignment(rows.length);
  rows.forEach((row, index) => {
    assignment.weights.set(row, index * assignment.stride);
    assignment.rowHints[index] = hintOf(index);
  });
  assignment.solve(tolerance);
  expect([...assignment.columnOf].sort((a, b) => a - b)).toEqual(rows.map((_, index) => index));
  return total(rows.map((row, index) => row[assignment.columnOf[index]]));
}

test('the sparse assignment equals the best of all permutations', () => {
  holds([matrices(6, 2 ** 40)], (rows) => {
    const weights = permutations(rows.length).map((columns) =>
      total(columns.map((column, row) => rows[row][column])),
    );
    expect(exactWeight(rows)).toBe(Math.max(...weights));
  });
});

test('the SIMD assignment equals the sparse one, whatever the hints', () => {
  holds([matrices(21, MAX_FAST_WEIGHT), fc.nat()], (rows, seed) => {
    const random = new Random(seed);
    expect(fastWeight(rows, 0, () => random.below(MAX_FAST_WEIGHT / 2))).toBe(exactWeight(rows));
  });
});

test('a tolerance loses at most that much a row', () => {
  holds([matrices(21), fc.integer({ min: 1, max: 200 })], (rows, tolerance) => {
    expect(fastWeight(rows, tolerance, () => 0)).toBeGreaterThanOrEqual(
      exactWeight(rows) - tolerance * rows.length,
    );
  });
});

test('the SIMD assignment does not overflow at the largest size and weights', () => {
  const random = new Random(5);
  const rows = Array.from({ length: 1024 }, () =>
    Array.from({ length: 1024 }, () =>
      random.below(300) === 0 ? MAX_FAST_WEIGHT - random.below(2) * random.below(MAX_FAST_WEIGHT) : 0,
    ),
  );
  expect(fastWeight(rows, 0, (row) => (row % 2) * (MAX_FAST_WEIGHT / 2))).toBe(exactWeight(rows));
});
