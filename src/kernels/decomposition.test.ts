import { expect, test } from 'vitest';
import { Decomposition } from './decomposition.js';
import { holds, largestLineSum, matrices, sparse } from './testing/matrices.js';

test('an edge colouring uses exactly the largest line sum of matchings, and each edge once', () => {
  holds(
    [matrices(36, 4)],
    (rows) => {
      const counted = rows.map((row) => row.map(() => 0));
      let colours = 0;
      new Decomposition(rows.length).colour(sparse(rows), (columnOf) => {
        const used = [...columnOf].filter((column) => column >= 0);
        expect(new Set(used).size).toBe(used.length);
        columnOf.forEach((column, row) => column >= 0 && counted[row][column]++);
        colours++;
      });
      expect(colours).toBe(largestLineSum(rows));
      expect(counted).toEqual(rows);
    },
    80,
  );
});
