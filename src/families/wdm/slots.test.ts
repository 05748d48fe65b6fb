import { expect, test } from 'vitest';
import { solve } from '../library.js';

const PLANE = { fibres: 2, wavelengths: 1, delayLines: 2, packets: [{ port: 0, element: 0, output: 0 }] };
const booked = (...delays) => delays.map((delay) => ({ output: 0, last: 0, delay }));

test.each(['hopfield', 'sequential'])('%s goes round the places that are booked', (method) => {
  const delayWith = (bookings) => solve('wopis-rhnn', { ...PLANE, method, bookings }).paths[0]?.delay;
  expect([booked(), booked(0), booked(0, 1)].map(delayWith)).toEqual([0, 1, undefined]);
});

test('a slot says where each packet goes', () => {
  const fibre = { arrivals: [2, 0], queueLengths: [1, 0], distance: 1, delaySlots: 1, policy: 'jsq' };
  expect(solve('augment-to-full', fibre).packets).toEqual([
    { from: 0, to: 0, delay: 1 },
    { from: 0, to: 1, delay: 0 },
  ]);
  expect(solve('mpwfpp', { backlog: [[[1, 7]], [[3, 8]]] })).toEqual({
    weight: 10,
    matches: [
      { input: 0, from: 0, output: 1, to: 0 },
      { input: 1, from: 0, output: 0, to: 0 },
    ],
  });
});

test.each([
  ['augment-to-full', { arrivals: [1], queueLengths: [0, 0] }, 'arrivals: expected 2 counts'],
  ['augment-to-full', { arrivals: [1e9], queueLengths: [0] }, '1024 packets at most'],
  ['augment-to-full', { arrivals: [1], queueLengths: [9], delaySlots: 2 }, 'hold 3 packets'],
  ['augment-to-full', { arrivals: [1], queueLengths: [0], wavelengths: 4 }, 'the state is for 1'],
  ['mpwfpp', { backlog: [[[1, 2]], [[1]]] }, 'backlog: expected 1 lists of 2 counts'],
  ['wopis-rhnn', { ...PLANE, bookings: booked(2) }, 'bookings[0]'],
  [
    'wopis-rhnn',
    { ...PLANE, packets: [{ ...PLANE.packets[0], path: { middle: 5, last: 0, wavelength: 0 } }] },
    'packets[0].path',
  ],
])('%s refuses %j', (id, problem, message) => {
  expect(() => solve(id, problem)).toThrow(message);
});
