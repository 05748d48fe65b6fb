import { expect, test } from 'vitest';
import { createPlanner, InputError } from '../../../index.js';

test('a schedule has the documented shape', () => {
  const schedule = createPlanner({ ports: 3, reconfigSlots: 2 }).plan(
    Int32Array.of(0, 5, 0, 0, 0, 5, 0, 0, 0),
  );
  expect(JSON.stringify(schedule)).toBe(
    '{"algorithm":"auto","ports":3,"makespan":7,"lowerBound":7,"served":10,"unserved":0,' +
      '"planes":[{"configurations":[{"slots":5,"outputs":[1,2,-1]}]}]}',
  );
});

test('the lower bound spreads a line over the planes, each of which pays a set-up', () => {
  const boundOf = (planes) =>
    createPlanner({ ports: 2, reconfigSlots: 10, planes }).plan([
      [60, 40],
      [0, 0],
    ]).lowerBound;
  expect([1, 2, 3, 4].map(boundOf)).toEqual([120, 60, 44, 35]);
});

test('an empty demand takes no time', () => {
  expect(
    createPlanner({ ports: 2, reconfigSlots: 9, algorithm: 'double' }).plan([
      [0, 0],
      [0, 0],
    ]),
  ).toMatchObject({ makespan: 0, lowerBound: 0 });
});

test.each([
  [{ ports: 0 }, 'ports must be a whole number from 1 to 1024, not 0'],
  [{ ports: 1025 }, 'not 1025'],
  [{ reconfigSlots: -1 }, 'reconfigSlots'],
  [{ reconfigSlots: undefined }, 'not nothing'],
  [{ planes: 1.5 }, 'planes'],
  [{ switching: 'sometimes' }, 'switching must be one of'],
  [{ algorithm: 'magic' }, 'unknown algorithm "magic"'],
  [{ algorithm: 'bff', switching: 'per-port' }, 'bff needs per-input switching'],
  [{ algorithm: 'srf+less' }, 'must be a split and then'],
  [{ algorithm: 'srf', configurations: 2 }, 'at least 3 configurations'],
  [{ algorithm: 'hybrid-stop' }, 'needs the rate'],
])('the options %j are refused', (options, message) => {
  const create = () => createPlanner({ ports: 2, reconfigSlots: 1, ...options });
  expect(create).toThrow(InputError);
  expect(create).toThrow(message);
});

test.each([
  [
    [
      [1, -2],
      [3, 4],
    ],
    'from input 0 to output 1',
  ],
  [
    [
      [1, 2],
      [NaN, 4],
    ],
    'not NaN',
  ],
  [
    [
      [1, 2],
      [3, '4'],
    ],
    'not "4"',
  ],
  [
    [
      [1, 2],
      [3, 0.5],
    ],
    'whole number',
  ],
  [[[1, 2], [3]], 'row 1'],
  [[[1, 2]], '1 rows'],
  [new Int32Array(5), '5 cells'],
  [null, 'must be a matrix'],
  [
    [
      [2 ** 40, 0],
      [1, 0],
    ],
    'column 0 of the demand sums to',
  ],
])('the demand %j is refused, and the planner stays usable', (demand, message) => {
  const planner = createPlanner({ ports: 2, reconfigSlots: 1 });
  expect(() => planner.plan(demand)).toThrow(message);
  expect(
    planner.plan([
      [1, 0],
      [0, 1],
    ]).makespan,
  ).toBe(2);
});

test.each(['exact', 'min', 'qlef', 'double', 'adaptive', 'srf'])(
  '%s refuses a demand that its batch does not admit',
  (algorithm) => {
    expect(() =>
      createPlanner({ ports: 2, reconfigSlots: 1, batchSlots: 4, algorithm }).plan([
        [3, 2],
        [0, 0],
      ]),
    ).toThrow('not admissible');
  },
);
