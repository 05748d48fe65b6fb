import { expect, test } from 'vitest';
import { Random } from '../../../../kernels/random.js';
import { ArrivalModel } from './arrival-model.js';

const PORTS = 8;

function persistenceOf(cellsAt) {
  const model = new ArrivalModel(PORTS);
  const queues = new Float64Array(PORTS * PORTS);
  for (let frame = 0; frame < 200; frame++)
    model.observe(
      queues.map(() => cellsAt(frame)),
      new Uint8Array(queues.length),
    );
  return model.persistence;
}

test('a steady rate stays trusted, though it is rounded to whole cells', () => {
  expect(persistenceOf((frame) => 312 + (frame % 2))).toBeGreaterThan(0.97);
});

test('rates that are drawn afresh in every frame are not trusted', () => {
  const random = new Random(1);
  expect(persistenceOf(() => random.below(600))).toBeLessThan(0.1);
});
