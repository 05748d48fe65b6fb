import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { replayFile } from './arrivals.js';
import { MOST_JSON_BYTES } from './formats/json.js';
import { parseTraffic, readTrafficFile } from './read.js';

const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content, options) {
  writeFileSync(join(folder, 'm'), content);
  const file = readTrafficFile(join(folder, 'm'), options);
  return Array.from({ length: file.records }, (_, record) => [...file.matrix(record)]);
}

const CSV = '0,1.5,2\n3,0,4000\n5,6,0\n';

test.each([
  ['CSV', CSV],
  ['whitespace with comments and exponents', '# a comment\n  0 15e-1 2\n\n3   0 4.0E+03\n5 6 0'],
  ['tabs with an empty diagonal', '\t1.5\t2\n3\t\t4000\n5\t6\t\n'],
  ['CRLF and a byte-order mark', `\ufeff${CSV.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${CSV}`, 'utf16le')],
  ['semicolons and decimal commas', 'sep=;\n0;1,5;2\n3;0;4.000\n5;6;0'],
  ['quoted thousands', '"0","1.5","2"\n3,0,"4,000.0"\n5,6,0'],
  [
    'a title and labels in Windows-1252',
    Buffer.from('Zürich, week 12,,,\n,,,\n,a,b,c\na,0,1.5,2\nb,3,0,4000\nc,5,6,0\n', 'latin1'),
  ],
  ['labels of any form under a header', ',a,b,c\n*a*,0,1.5,2\n2 (b),3,0,4000\nc,5,6,0'],
  ['numbered ports', ',0,1,2\n0,0,1.5,2\n1,3,0,4000\n2,5,6,0'],
  ['empty columns at the right', CSV.replaceAll('\n', ',,\n')],
  ['JSON', '[[0,1.5,2],[3,0,4000],[5,6,0]]'],
  ['JSON under a key', '{"demand": [[0,1.5,2],[3,0,4000],[5,6,0]]}'],
  ['a matrix on one line', '0 1.5 2 3 0 4000 5 6 0\n'],
])('reads %s', (_, content) => {
  expect(read(content)).toEqual([[0, 1.5, 2, 3, 0, 4000, 5, 6, 0]]);
});

test('reads series, and coflows shared equally among their mappers', () => {
  const series = [
    [1, 2, 3, 4],
    [5, 6, 7, 8],
  ];
  expect(read('1 2 3 4\n5 6 7 8', { layout: 'series' })).toEqual(series);
  expect(read('[[[1,2],[3,4]],[[5,6],[7,8]]]')).toEqual(series);
  expect(read('2 2\n1 0 2 0 1 1 1:6.0\n2 50 1 1 2 0:1.0 1:2.5\n')).toEqual([
    [0, 3, 0, 3],
    [0, 0, 1, 2.5],
  ]);
});

test('a number that could be read two ways needs an option', () => {
  expect(() => read('1,234;0\n0;5')).toThrow(
    'line 1: "1,234" could be a fraction or thousands; pass --decimal',
  );
  expect(['comma', 'point'].map((decimal) => read('1,234;0\n0;5', { decimal })[0][0])).toEqual([1.234, 1234]);
});

test.each([
  ['1,2\n3,-4', 'line 2, column 2: "-4" is negative'],
  ['1,2\nx,4', 'line 2, column 1: "x" is not a number'],
  ['x,2,3\n4,5,6\n7,8,9', 'line 1, column 1: "x" is not a number'],
  ['1,NaN\n3,4', '"NaN" is not a number'],
  ['1,0x10\n3,4', '"0x10" is not a number'],
  ['1,1e400\n3,4', 'over the limit'],
  ['1,2,3\n4,5\n6,7,8', 'line 2 has 2 values, but line 1 has 3'],
  ['1,2,3,4\n1,2,3,4\n1,2,3,4', '3 rows of 4 values, which is not a square matrix'],
  ['a,b\nc,d', '"d" is not a number'],
  ['\n# nothing\n', 'holds no matrix'],
  ['[]', 'holds no matrix'],
  ['[[1,2],[3]]', 'row 1 has 1 values'],
  ['[[1,2],[3,null]]', 'row 1, column 1: null is not a number'],
  ['[[1,2],', 'not valid JSON'],
  ['2 1\n1 0 1 0 1 5:1.0', 'line 2: "5" is not a port'],
  ['2 3\n1 0 1 0 1 1:1.0', 'promises 3 coflows'],
  [Buffer.of(0x93, 0x4e, 0x55, 0, 1), 'not a text file'],
  [`${'0 '.repeat(1025)}\n`.repeat(1025), 'it has 1025 ports; the limit is 1024'],
])('refuses bad input %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('refuses a missing file, a folder and an oversized file', () => {
  expect(() => readTrafficFile(join(folder, 'absent'))).toThrow('no such file');
  expect(() => readTrafficFile(folder)).toThrow('it is a folder');
  writeFileSync(join(folder, 'large'), '[[1,2],[3,4]]');
  truncateSync(join(folder, 'large'), MOST_JSON_BYTES + 1);
  expect(() => readTrafficFile(join(folder, 'large'))).toThrow('over the limit of 64 MiB');
});

test('a replay scales the whole file by its peak, and loses no small flow', () => {
  const file = parseTraffic('f', '[[[1023,1],[0,0]],[[0,0],[0,512]]]');
  const arrivals = replayFile(file, { busiestLineCells: 8, framesPerMatrix: 128 });
  const totals = [0, 0, 0, 0];
  for (let frame = 0; frame < 512; frame++)
    arrivals.next().forEach((cells, queue) => (totals[queue] += cells));
  expect(totals).toEqual([2046, 2, 0, 1024]);
});
