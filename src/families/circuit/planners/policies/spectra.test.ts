import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mean } from '../../../../kernels/arrays.js';
import { Random } from '../../../../kernels/random.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { holds, matrices } from '../../../../kernels/testing/matrices.js';
import { sparseSkewed } from '../../../../traffic/workloads.js';
import { findViolations } from '../../checker.js';
import { createPlanner } from '../planner.js';

test('it covers any demand, on one switch in no more permutations than the fullest line has entries', () => {
  holds(
    [matrices(8, 500), fc.integer({ min: 1, max: 4 }), fc.nat(30)],
    (rows, planes, reconfigSlots) => {
      const rules = { ports: rows.length, reconfigSlots, planes };
      const schedule = createPlanner({ ...rules, algorithm: 'spectra' }).plan(rows);
      expect(findViolations(rows.flat(), schedule, rules)).toEqual([]);
      const { largestLineCount } = SparseMatrix.fromDense(rows.length, rows.flat());
      if (planes === 1)
        expect(schedule.planes[0].configurations.length).toBeLessThanOrEqual(largestLineCount);
    },
    300,
  );
});

test('one long permutation is shared evenly between two switches', () => {
  const planner = createPlanner({ ports: 1, reconfigSlots: 10, planes: 2, algorithm: 'spectra' });
  expect(planner.plan([[1000]]).makespan).toBe(510);
});

test('on average it comes within 10% of the bound on the data-centre workload', () => {
  const planner = createPlanner({ ports: 100, reconfigSlots: 4000, planes: 8, algorithm: 'spectra' });
  const schedules = [...Array(10).keys()].map((seed) =>
    planner.plan(sparseSkewed({ epochCells: 100_000, seed })),
  );
  expect(mean(schedules.map(({ makespan, lowerBound }) => makespan / lowerBound))).toBeLessThan(1.1);
});

test('auto is never longer on a small demand for several switches', () => {
  const random = new Random(1);
  const [own, rival] = ['auto', 'spectra'].map((algorithm) =>
    createPlanner({ ports: 4, planes: 8, reconfigSlots: 400, algorithm }),
  );
  for (let trial = 0; trial < 400; trial++) {
    const rows = Array.from({ length: 4 }, () => Array.from({ length: 4 }, () => random.below(1000)));
    expect(own.plan(rows).makespan).toBeLessThanOrEqual(rival.plan(rows).makespan);
  }
});
