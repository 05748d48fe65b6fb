import { expect, test } from 'vitest';
import { parseTraffic } from './read.js';
import { whole } from './testing/reading.js';

const read = (text, options) => whole(parseTraffic('f', text, options));
const M = [0, 5, 3, 0];
const AB = ['a', 'b'];

const PRINTED = [
  '[[0. 5.]\n [3. 0.]]',
  '[[0.e+00 5.e+00]\n [3.e+00 0.e+00]]',
  '[[nan  5.]\n [ 3. nan]]',
  'array([[0, 5],\n       [3, 0]], shape=(2, 2), dtype=int32)',
  "tensor([[0., 5.],\n        [3., 0.]], device='cuda:0')",
  '[array([0, 5]), array([3, 0])]',
  '[[np.float64(0.0), np.float64(5.0)], [np.float64(3.0), np.float64(0.0)]]',
  'import numpy as np\n# week 12\nN = 2\ntm = np.array([\n  [0, 5],  # a\n  [3, 0],\n])\n',
  '((0, 5), (3, 0))',
  '[0 5]\n[3 0]',
  '[0, 5],\n[3, 0],',
  '[0 5; 3 0]',
  '% week 12\nT = [0, ...\n 5\n 3, 0];',
  'T = [ ...\n 0 5;\n 3 0;\n];',
  '{{0, 5}, {3, 0}}',
  'T = {\n {0, 5},\n {3, 0},\n};',
  '>> T\n\nT =\n\n     0     5\n     3     0\n\n>> ',
  'ans =\n\n  Column 1\n\n  0\n  3\n\n  Column 2\n\n  5\n  0\n',
  '     [,1] [,2]\n[1,]    0    5\n[2,]    3    0',
  '     [,1]\n[1,]    0\n[2,]    3\n     [,2]\n[1,]    5\n[2,]    0',
  'julia> T\n2×2 Matrix{Int64}:\n 0  5\n 3  0',
  '{(0, 1): 5, (1, 0): 3}',
  '{0: {1: 5}, 1: {0: 3}}',
  '```json\n{"0": {"1": "5"}, "1": {"0": "3"}}\n```',
  '{"src": 0, "dst": 1, "bytes": 5}\n{"src": 1, "dst": 0, "bytes": 3}',
];

test.each(PRINTED)('reads %j', (text) => {
  expect(read(text).matrices).toEqual([M]);
  expect(read(text).names).toBeUndefined();
});

test('a printed array that is cut off anywhere is read or refused, and never crashes', () => {
  for (const text of PRINTED) {
    for (let length = 0; length < text.length; length++) {
      try {
        parseTraffic('f', text.slice(0, length));
      } catch (error) {
        expect(error.name, error.stack).toBe('InputError');
      }
    }
  }
});

test('NumPy wraps long rows, and prints a series in three levels', () => {
  expect(read('[[0 1\n  2]\n [3 4\n  5]\n [6 7\n  8]]').cells).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
  expect(read('[[[0 5]\n  [3 0]]\n\n [[0 1]\n  [2 0]]]').matrices).toEqual([M, [0, 1, 2, 0]]);
});

test.each([
  ['index', '{"a":{"a":0,"b":5},"b":{"a":3,"b":null}}'],
  ['columns', '{"a":{"a":0,"b":3},"b":{"a":5,"b":0}}', { orient: 'columns' }],
  ['list', "{'a': [0, 3], 'b': [5, 0]}", { orient: 'columns' }],
  ['split', '{"columns":["b","a"],"index":["a","b"],"data":[[5,0],[0,3]]}'],
  ['records', '[{"a":0,"b":5},{"a":3,"b":0}]'],
  ['table', '{"schema":{"fields":[]},"data":[{"index":"a","b":5,"a":0},{"index":"b","b":0,"a":3}]}'],
  ['columns, of a list', '{"src":{"0":"a","1":"b"},"dst":{"0":"b","1":"a"},"bytes":{"0":5,"1":3}}'],
  ['index, of a list', '{"0":{"src":"a","dst":"b","bytes":5},"1":{"src":"b","dst":"a","bytes":3}}'],
  ['split, of a list', '{"columns":["dst","src","bytes"],"data":[["b","a",5],["a","b",3]]}'],
  ['names beside it', '{"names":["a","b"],"matrix":[[0,5],[3,0]]}'],
  ['nested under a key', '{"week":12,"traffic":{"a":{"b":5},"b":{"a":3}}}'],
  [
    'nodes and links',
    '{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"a","target":"b","weight":5},{"source":"b","target":"a","weight":3}]}',
  ],
  ['rows with labels', '[["","b","a"],["a",5,0],["b",0,3]]'],
  ['totals', '{"a":{"b":5,"Summe":5},"b":{"a":3,"Summe":3}}'],
])('JSON as %s', (_, text, options) => {
  expect(read(text, options)).toMatchObject({ cells: M, names: AB });
});

test('--array picks one of several', () => {
  const text = 'C = [9 9; 9 9];\nT = [0 5; 3 0];';
  expect(() => read(text)).toThrow('it holds "C", "T"; say which is the traffic, as in --array C');
  expect(read(text, { array: 'T' }).cells).toEqual(M);
});

test('a port may have the name of a built-in property', () => {
  expect(read('{"__proto__":{"constructor":5},"constructor":{"__proto__":3}}').cells).toEqual(M);
});

test.each([
  ['[[0 1 ... 2 3]\n [4 5 ... 6 7]\n ...\n [8 9 ... 1 2]]', 'left out in printing'],
  ['array([[0, 1],\n  ...,\n  [2, 0]], shape=(2000, 2))', 'left out in printing'],
  ['40×40 Matrix{Int64}:\n 0  5  …  1\n ⋮  ⋱  ⋮', 'left out in printing'],
  ['T =\n  1.0e+03 *\n  0  5.0000\n  3.0000  0', 'save the matrix with writematrix'],
  ['C =\n 9 9\n 9 9\nT =\n 0 5\n 3 0', 'line 4 starts a second display'],
  [`T =\n${'1\n'.repeat(2000)}`, 'the limit is 1024'],
  ["T = [0 5; 3 0]';", 'expected the end of the line'],
  ['T = [0 5; 3 0] * 1e6;', 'expected the end of the line'],
  ['[[0, 2*5], [3, 0]]', 'expected a number or a list'],
  ['[[0, 5 - 1], [3, 0]]', 'expected a number or a list'],
  ['np.transpose([[0, 5], [3, 0]])', 'expected a number or a list'],
  ['{"a":{"b":1},"a":{"b":2}}', '"a" is given twice'],
  ['{"a":{"b":-1}}', 'row "a", column "b": -1 is negative'],
  ['[[0, nan], [3, 0]]', '--empty null'],
  [`[${'('.repeat(1e5)}`, 'nested deeper'],
])('refuses array %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
