import { expect, test } from 'vitest';
import { fromJson, toJson } from './json.js';

test('a counter past 2^53 keeps all its digits, and text that looks like one stays text', () => {
  const value = {
    cells: 2n ** 63n + 1n,
    note: 'a "99999999999999999999"',
    share: 0.1234567890123456,
    list: [1, 2],
  };
  expect(toJson(value)).toContain('"cells":9223372036854775809,');
  expect(fromJson(toJson(value))).toEqual(value);
});
