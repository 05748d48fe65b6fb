import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds } from '../../../kernels/testing/matrices.js';
import { countRange, hasFreeCount, worstCase } from '../planners/bounds.js';
import { sizeFrame } from './frame.js';
import { sweepGrid, sweepRow } from './sweep.js';

function fits(id, ports, reconfigSlots, batchSlots, quarters) {
  const { least, most } = hasFreeCount(id) ? countRange(id, ports) : { least: 0, most: 0 };
  return Array.from({ length: most - least + 1 }, (_, index) =>
    worstCase(id, ports, batchSlots, least + index),
  ).some(
    ({ configurations, dataSlots }) =>
      4 * dataSlots <= quarters * (batchSlots - reconfigSlots * configurations),
  );
}

test('the least batch for a speedup is the first that a scan finds', () => {
  holds(
    [fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 4 }), fc.integer({ min: 5, max: 30 })],
    (ports, reconfigSlots, quarters) => {
      const { designs } = sizeFrame({
        ports,
        reconfigSlots,
        speedup: `${quarters}/4`,
        switching: 'per-input',
      });
      expect(designs.length).toBeGreaterThan(0);
      for (const { algorithm, batchSlots } of designs) {
        let scanned = 1;
        while (!fits(algorithm, ports, reconfigSlots, scanned, quarters)) scanned++;
        expect([algorithm, batchSlots]).toEqual([algorithm, scanned]);
      }
    },
    80,
  );
});

test('a planner that does not fit is listed with its reason', () => {
  expect(sizeFrame({ ports: 16, reconfigSlots: 10, batchSlots: 200 }).infeasible).toContainEqual({
    algorithm: 'double',
    reason: 'its 32 set-ups need a batch of over 320 slots',
  });
  expect(() => sizeFrame({ ports: 16, reconfigSlots: 10 })).toThrow('either a batch length or a speedup');
});

test('as the batch grows, nothing fits, then qlef wins, then srf, then exact', () => {
  const winner = (batchSlots) =>
    sizeFrame({ ports: 64, reconfigSlots: 100, batchSlots }).designs.at(0)?.algorithm;
  expect([6400, 7000, 20_000, 1e9].map(winner)).toEqual([undefined, 'qlef', 'srf', 'exact']);
  const grid = sweepGrid('batch', 64, 100);
  expect(grid.values.map((value) => sweepRow(grid, value).at(-1)?.algorithm)).toEqual(
    grid.values.map(winner),
  );
});
