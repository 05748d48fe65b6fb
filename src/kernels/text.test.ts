import { expect, test } from 'vitest';
import { table } from './text.js';

test('a table lines up names whose letters are wide, or carry marks', () => {
  const rows = [
    ['東京', 5],
    ['Ko\u0308ln', 12],
    ['Paris', 7],
  ];
  expect(table(['port', 'n'], rows).split('\n')).toEqual([
    'port    n',
    '東京    5',
    'Ko\u0308ln   12',
    'Paris   7',
  ]);
});
