import { expect, test } from 'vitest';
import { listSystems } from './library.js';

test('no id is listed twice', () => {
  const ids = listSystems().map(({ id }) => id);
  expect(ids).toEqual([...new Set(ids)]);
});
