import { expect, test } from 'vitest';
import { FAMILY_COUNTERS, loadDesigns } from '../families/index.js';

test("every supervised design's slots and failures are counters", async () => {
  const names = (await loadDesigns()).flatMap(({ noun }) => [`${noun}Slots`, `${noun}Failures`]);
  expect(names.length).toBeGreaterThan(0);
  expect(names.filter((name) => !FAMILY_COUNTERS.has(name))).toEqual([]);
});
