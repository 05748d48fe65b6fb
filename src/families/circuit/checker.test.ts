import { describe, expect, test } from 'vitest';
import { checkDisjoint } from './checker-guarantees.js';
import { inspectTable } from './checker.js';
import { checkSchedule } from './planners/verify.js';
import { checkSplit, checkStable } from './testing/oracles.js';

const demand = [
  [5, 2],
  [3, 4],
];
const claims = { algorithm: 'auto', ports: 2, lowerBound: 10, served: 14, unserved: 0 };

function expectCaught(sound, options, plant, message) {
  const all = { ports: 2, reconfigSlots: 1, ...options };
  const schedule = structuredClone(sound);
  expect(checkSchedule(demand, schedule, all)).toEqual([]);
  plant(schedule, all);
  expect(checkSchedule(demand, schedule, all).join('\n')).toContain(message);
}

describe('configurations', () => {
  const sound = {
    ...claims,
    makespan: 10,
    planes: [
      {
        configurations: [
          { slots: 5, outputs: [0, 1] },
          { slots: 3, outputs: [1, 0] },
        ],
      },
    ],
  };
  const first = (schedule) => schedule.planes[0].configurations[0];

  test.each([
    ['output 0 is used twice', (schedule) => (first(schedule).outputs = [0, 0])],
    ['output 2 does not exist', (schedule) => (first(schedule).outputs = [0, 2])],
    ['has 1 outputs', (schedule) => (first(schedule).outputs = [0])],
    ['lasts -5 slots', (schedule) => (first(schedule).slots = -5)],
    ['lasts 5.5 slots', (schedule) => (first(schedule).slots = 5.5)],
    ['input 0 to output 0 gets 4 slots for 5 cells', (schedule) => (first(schedule).slots = 4)],
    ["after the frame's 9", (_, options) => (options.frameSlots = 9)],
    ['claims a makespan of 9', (schedule) => (schedule.makespan = 9)],
    ['claims 15 cells served', (schedule) => (schedule.served = 15)],
    ['claims 1 cells unserved', (schedule) => (schedule.unserved = 1)],
    ['2 planes, not 1', (schedule) => schedule.planes.push({ configurations: [] })],
    ['is for 3 ports', (schedule) => (schedule.ports = 3)],
    [
      '9 slots of data exceed the bound of 8',
      (schedule) => ((schedule.algorithm = 'exact'), first(schedule).slots++),
    ],
    [
      '3 configurations exceed',
      (schedule) => ((schedule.algorithm = 'exact'), schedule.planes[0].configurations.push(first(schedule))),
    ],
    [
      'packet switch that takes 0',
      (schedule) => (schedule.packetGrants = [{ input: 0, output: 0, cells: 1 }]),
    ],
  ])('%s', (message, plant) => expectCaught(sound, {}, plant, message));

  test('a table too deep for the board', () => {
    expect(inspectTable(sound, { ports: 2, reconfigSlots: 1, tableDepth: 1 }).violations[0]).toContain(
      'for a table of 1',
    );
  });
});

describe('circuits', () => {
  // Input 1 sets up while output 0 is still busy, which only per-input switching allows.
  const circuits = [
    { input: 0, output: 0, start: 1, slots: 5 },
    { input: 1, output: 1, start: 1, slots: 4 },
    { input: 1, output: 0, start: 6, slots: 3 },
    { input: 0, output: 1, start: 7, slots: 2 },
  ];
  const sound = { ...claims, makespan: 9, planes: [{ circuits }] };
  const circuit = (schedule, index) => schedule.planes[0].circuits[index];

  test.each([
    ['at slot 6 finds its output busy', (_, options) => (options.switching = 'per-port')],
    ['switches all its ports together', (_, options) => (options.switching = 'simultaneous')],
    ['at slot 0 leaves its input no time', (schedule) => (circuit(schedule, 0).start = 0)],
    ['at slot 6 leaves its input no time', (schedule) => (circuit(schedule, 3).start = 6)],
    ['finds its output busy', (schedule) => (circuit(schedule, 0).slots = 6)],
    ['is malformed', (schedule) => (circuit(schedule, 0).input = 2)],
    ['after the bound', (schedule) => ((schedule.algorithm = 'bff'), (circuit(schedule, 3).start = 17))],
  ])('%s', (message, plant) => expectCaught(sound, { switching: 'per-input' }, plant, message));
});

test('configurations that are not full and disjoint', () => {
  expect(checkDisjoint([{ outputs: [0, 1] }, { outputs: [0, 1] }])[0]).toContain('twice');
  expect(checkDisjoint([{ outputs: [0, -1] }])[0]).toContain('idle');
});

test.each([
  [
    'do not add up',
    [
      [2, 0, 0, 2],
      [0, 2, 2, 1],
    ],
  ],
  [
    'not shared evenly',
    [
      [2, 2, 0, 0],
      [0, 0, 2, 2],
    ],
  ],
  [
    'over the bound of 7',
    [
      [1, 1, 1, 1],
      [1, 1, 1, 1],
    ],
  ],
  [
    'negative',
    [
      [3, -1, -1, 3],
      [-1, 3, 3, -1],
    ],
  ],
])('a split whose parts are %s', (message, parts) => {
  expect(
    checkSplit(
      2,
      Float64Array.of(2, 2, 2, 2),
      parts.map((part) => Float64Array.from(part)),
    ).join(),
  ).toContain(message);
});

test('links that are not stable', () => {
  const ages = [
    [9, 1],
    [2, 0],
  ];
  expect(checkStable(ages, [[0, 0]], 1)).toEqual([]);
  expect(
    checkStable(
      ages,
      [
        [0, 1],
        [1, 0],
      ],
      1,
    )[0],
  ).toContain('input 0 and output 0');
  expect(
    checkStable(
      ages,
      [
        [0, 0],
        [0, 1],
      ],
      1,
    )[0],
  ).toContain('too many links');
});
