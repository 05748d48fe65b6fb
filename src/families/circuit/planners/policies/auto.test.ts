import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SWITCHING_MODES } from '../../../../contract/schedule.js';
import { mean } from '../../../../kernels/arrays.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { holds, largestLineSum, matrices } from '../../../../kernels/testing/matrices.js';
import { sparseSkewed } from '../../../../traffic/workloads.js';
import { createPlanner } from '../planner.js';
import { checkSchedule } from '../verify.js';

const demands = Array.from({ length: 24 }, (_, index) =>
  sparseSkewed({ epochCells: 100_000, seed: 500 + index }),
);

function planChecked(demand, options) {
  const schedule = createPlanner(options).plan(demand);
  expect(checkSchedule(demand, schedule, options)).toEqual([]);
  return schedule;
}

test.each(
  SWITCHING_MODES.flatMap((mode) => [
    [mode, 1, 1000],
    [mode, 1, 4000],
    [mode, 4, 1000],
    [mode, 8, 4000],
  ]),
)(
  'is within 1.08 of the lower bound with %s switching, %i planes and set-ups of %i',
  (switching, planes, reconfigSlots) => {
    const schedules = demands.map((demand) =>
      planChecked(demand, { ports: 100, reconfigSlots, planes, switching }),
    );
    expect(mean(schedules.map(({ makespan, lowerBound }) => makespan / lowerBound))).toBeLessThanOrEqual(
      1.08,
    );
  },
);

test.each([250, 1000, 4000])('fills a frame as well as eclipse with set-ups of %i', (reconfigSlots) => {
  const demand = demands[0].map((cells, pair) => (pair % 101 === 0 ? 0 : cells));
  const { largestLineSum: frameSlots, total } = SparseMatrix.fromDense(100, demand);
  const [own, eclipse] = ['auto', 'eclipse'].map(
    (algorithm) => planChecked(demand, { ports: 100, reconfigSlots, frameSlots, algorithm }).served / total,
  );
  expect(own).toBeGreaterThanOrEqual(eclipse - 0.005);
});

test('is optimal when set-ups are free', () => {
  holds([matrices(9)], (rows) => {
    expect(planChecked(rows, { ports: rows.length, reconfigSlots: 0 }).makespan).toBe(largestLineSum(rows));
  });
});

test('serves everything in a frame as long as its own cover', () => {
  holds(
    [matrices(9), fc.nat(50), fc.constantFrom(...SWITCHING_MODES), fc.integer({ min: 1, max: 3 })],
    (rows, reconfigSlots, switching, planes) => {
      const options = { ports: rows.length, reconfigSlots, switching, planes };
      const frameSlots = Math.max(1, planChecked(rows, options).makespan);
      expect(planChecked(rows, { ...options, frameSlots }).unserved).toBe(0);
    },
  );
});

test('plans 1,024 ports, and sums at the limit, exactly', () => {
  expect(planChecked(sparseSkewed({ ports: 1024 }), { ports: 1024, reconfigSlots: 10_000 }).unserved).toBe(0);
  const rows = [
    [2 ** 40 - 1, 1],
    [1, 2 ** 40 - 1],
  ];
  expect(planChecked(rows, { ports: 2, reconfigSlots: 2 ** 31 }).makespan).toBe(2 ** 40 + 2 ** 32);
});
