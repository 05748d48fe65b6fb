import { expect, test } from 'vitest';
import { drawSchedule } from './drawing.js';

test('a drawing shows what each circuit carries, and its text stays text', () => {
  const planes = [{ configurations: [{ slots: 5, outputs: [1, 0] }] }];
  const schedule = {
    algorithm: '<script>&',
    ports: 2,
    makespan: 7,
    lowerBound: 7,
    served: 8,
    unserved: 0,
    planes,
  };
  const svg = drawSchedule(schedule, Float64Array.of(0, 5, 3, 0), { reconfigSlots: 2 });
  expect(svg).toContain('<title>1 to 0: 3 cells in 5 slots from slot 2</title>');
  expect(svg).toContain('&#60;script&#62;&#38;');
});
