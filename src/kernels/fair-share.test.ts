import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FairShare } from './fair-share.js';
import { toRows } from './matrix.js';
import { SparseMatrix } from './sparse-matrix.js';
import { holds, largestLineSum, matrices, sparse, total, transpose } from './testing/matrices.js';

function admit(rows, budget, turn = 0) {
  const size = rows.length;
  return toRows(
    size,
    new FairShare(size).admit(sparse(rows), budget, turn, new SparseMatrix(size)).toDense(),
  );
}

test('small flows are met in full and large ones share the rest', () => {
  expect(
    admit(
      [
        [10, 500, 900],
        [0, 20, 0],
        [0, 900, 0],
      ],
      100,
    ),
  ).toEqual([
    [10, 40, 50],
    [0, 20, 0],
    [0, 40, 0],
  ]);
});

test('a share is cut only on a full line, and is as large as any on its bottleneck', () => {
  holds([matrices(8), fc.integer({ min: 0, max: 2000 }), fc.nat()], (rows, budget, turn) => {
    const part = admit(rows, budget, turn);
    const columns = transpose(part);
    expect(largestLineSum(part)).toBeLessThanOrEqual(budget);
    part.forEach((row, input) =>
      row.forEach((share, output) => {
        expect(share).toBeLessThanOrEqual(rows[input][output]);
        expect(share).toBeGreaterThanOrEqual(Math.min(rows[input][output], Math.floor(budget / rows.length)));
        if (share === rows[input][output]) return;
        const lines = [row, columns[output]];
        expect(lines.map(total)).toContain(budget);
        // Shares are whole, so fairness holds to within a cell for each entry of a line.
        const isBottleneck = (line) =>
          total(line) > budget - rows.length && Math.max(...line) <= share + 2 * rows.length;
        expect(lines.some(isBottleneck)).toBe(true);
      }),
    );
  });
});
