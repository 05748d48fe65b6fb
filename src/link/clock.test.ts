import { expect, test, vi } from 'vitest';
import { systemClock } from './clock.js';

test('a moment that has passed is no negative timeout, of which Node 24 warns', async () => {
  const timeouts = vi.spyOn(globalThis, 'setTimeout');
  await new Promise((resolve) => systemClock.after(-5000, resolve));
  expect(timeouts.mock.calls[0][1]).toBe(0);
});
