import { expect, test } from 'vitest';
import { Pace } from './pace.js';

function after(planShares) {
  const pace = new Pace(64);
  for (const share of planShares) pace.adjust(share, Math.min(40, pace.depth));
  return pace;
}

const times = (count, share) => new Array(count).fill(share);

test('a few slow plans cost the optional work, and not the table', () => {
  expect(after([0.4, 3, 2, 4])).toMatchObject({ depth: 64, isHurried: false, hasRoom: false });
  expect(after([0.4, 3, 2, 4, ...times(6, 0.4)]).hasRoom).toBe(true);
});

test('a run of slow plans cuts the table by their excess, whatever stall is among them', () => {
  expect(after([...times(5, 2), 30])).toMatchObject({ depth: 20, isHurried: true });
});

test('quick plans earn the table back', () => {
  expect(after(times(20, 5)).depth).toBe(2);
  expect(after([...times(20, 5), ...times(30, 0.3)])).toMatchObject({ depth: 64, isHurried: false });
});
