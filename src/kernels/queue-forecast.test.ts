import { expect, test } from 'vitest';
import { QueueForecast } from './queue-forecast.js';
import { Random } from './random.js';

const QUEUES = 37;
const FULL = 5000;

function tableOf(random, most) {
  return Float64Array.from({ length: QUEUES }, () => random.below(most));
}

test('with rates that cannot vary, every forecast is the queue itself', () => {
  const random = new Random(1);
  const [levels, last, usual] = [4000, 900, 900].map((most) => tableOf(random, most));
  const forecast = new QueueForecast(QUEUES, FULL);
  forecast.begin(levels, { last, usual, variance: new Float64Array(QUEUES) });
  let [least, steady, mean] = [levels, levels, levels];
  for (let frame = 0; frame < 6; frame++) {
    const slots = tableOf(random, 1000);
    const after = (cells, rates) =>
      cells.map((held, queue) => Math.min(FULL, Math.max(0, held - slots[queue]) + (rates?.[queue] ?? 0)));
    [least, steady, mean] = [after(least), after(steady, last), after(mean, usual)];
    forecast.pass(slots);
    expect([...forecast.least]).toEqual([...least]);
    expect([...forecast.steady]).toEqual([...steady]);
    expect([...forecast.mean]).toEqual([...mean].map((cells) => expect.closeTo(cells, 2)));
  }
});

test('slots that match an uncertain rate on average still leave cells, and more slots leave fewer', () => {
  const forecast = new QueueForecast(3, FULL);
  const all = (value) => new Float64Array(3).fill(value);
  forecast.begin(all(0), { last: all(100), usual: all(100), variance: all(100 ** 2) });
  forecast.pass(all(0));
  forecast.pass(Float64Array.of(0, 100, 300));
  const [none, even, ample] = [...forecast.mean].map((cells) => cells - 100);
  expect(none).toBeCloseTo(100, 2);
  expect(even).toBeGreaterThan(ample);
  expect(even).toBeLessThan(none / 2);
  expect(ample).toBeGreaterThan(0);
});
