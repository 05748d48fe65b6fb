import { expect, test } from 'vitest';
import { ExpectedCells } from './expected-cells.js';
import { Random } from './random.js';

const PORTS = 7;
const QUEUES = PORTS * PORTS;

function uncertainQueues() {
  const random = new Random(5);
  const worth = new ExpectedCells(PORTS);
  for (let queue = 0; queue < QUEUES; queue++) {
    const least = random.below(100);
    for (const outcome of [0, 1])
      worth.describe(queue, outcome, random.unit(), least, least + random.below(300), random.below(200));
    worth.add(queue, random.below(200));
  }
  return worth;
}

test('a sure queue is worth its cells, and an uncertain one its mean at most', () => {
  const worth = new ExpectedCells(2);
  worth.describe(0, 0, 2, 40, 40, 0);
  worth.describe(1, 1, 1, 10, 50, 100);
  expect([25, 40, 90].map((slots) => worth.gain(0, slots))).toEqual([50, 80, 80]);
  expect(worth.gain(1, 10)).toBe(10);
  expect(worth.gain(1, 50)).toBeLessThan(30);
  expect(worth.gain(1, 1e6)).toBeCloseTo(50, 3);
});

test('each slot is worth no more than the one before', () => {
  const worth = uncertainQueues();
  for (let queue = 0; queue < QUEUES; queue++)
    expect(worth.gain(queue, 120)).toBeLessThanOrEqual(2 * worth.gain(queue, 60) + 1e-3);
});

test('the vector kernel weighs as the plain code does', () => {
  const worth = uncertainQueues();
  worth.weigh(75, 10_000);
  const gains = Array.from({ length: QUEUES }, (_, queue) => worth.gain(queue, 75));
  gains.forEach((gain, queue) =>
    expect(Math.abs(worth.gains[queue] - (10_000 * gain) / Math.max(...gains))).toBeLessThan(1),
  );
});

test('adding along a matching is adding to each of its pairs', () => {
  const [along, singly] = [uncertainQueues(), uncertainQueues()];
  const outputs = Int32Array.of(3, -1, 0, 6, 1, 2, 5);
  const queues = [...outputs].flatMap((output, input) => (output < 0 ? [] : input * PORTS + output));
  along.addAlong(outputs, 40, 10);
  for (const queue of queues) singly.add(queue, 40);
  const gainOf = (slots) => queues.reduce((total, queue) => total + singly.gain(queue, slots), 0);
  expect(along.slots).toEqual(singly.slots);
  expect(along.total).toBeCloseTo(singly.total, 2);
  expect(along.rise).toBeCloseTo(gainOf(10), 2);
  expect(along.fall).toBeCloseTo(-gainOf(-10), 2);
});
