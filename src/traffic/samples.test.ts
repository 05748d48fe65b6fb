import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTrafficFile } from './read.js';
import { whole } from './testing/reading.js';

const read = (name, options) =>
  whole(readTrafficFile(join(import.meta.dirname, 'testing/files', name), options));
const saying = (text) => expect.stringContaining(text);

const ABC = ['A', 'B', 'C'];
const CHAIN = [0, 10, 0, 0, 0, 0, 20, 0, 0, 0, 0, 30, 0, 0, 0, 0];
const SMALL = [0, 5, 1, 2, 0, 7, 3, 4, 0];
const PRINTED = [0, 5, 2, 3, 0, 14, 1, 6, 0];
const BYTES = [0, 4500, 0, 0, 0, 7000, 80, 0, 0];
const PACKETS = [0, 3, 0, 0, 0, 5, 1, 0, 0];
const FLOWS = [0, 0, 0, 1000, 0, 0, 0, 2000, 0, 0, 0, 0, 500, 0, 0, 0];

test.each([
  ['labels-differ.csv', {}, { cells: CHAIN, names: ['a', 'b', 'c', 'd'], notes: saying('no row for "d"') }],
  ['labels-differ-numbered.csv', {}, { cells: CHAIN, names: undefined }],
  [
    'totals-in-german.csv',
    {},
    { cells: [0, 5, 2, 3, 0, 4, 1, 6, 0], names: ABC, notes: saying('--totals none') },
  ],
  ['totals-in-german.csv', { totals: 'none' }, { ports: 4, notes: '' }],
  ['numeric-labels.csv', { labels: 'both' }, { cells: SMALL, names: ['101', '102', '103'] }],
  ['numeric-labels.csv', { labels: 'none' }, { ports: 4, notes: '' }],
  ['column-order.csv', {}, { cells: [0, 5, 1, 2, 0, 7, 3, 4, 0], names: ABC, notes: '' }],
  ['dash-diagonal.csv', {}, { cells: SMALL, names: ABC }],
  ['nested.json', {}, { cells: SMALL, names: ABC, notes: saying('by row') }],
  ['matrix.xlsx', {}, { cells: SMALL, format: 'xlsx', notes: '' }],
  ['matrix.npz', {}, { cells: SMALL, format: 'npz', notes: '' }],
  ['packets-bytes.csv', {}, { cells: BYTES, names: ABC, unit: 'B', notes: saying('--column packets') }],
  ['packets-bytes.csv', { column: 'packets' }, { cells: PACKETS, unit: undefined }],
  [
    'netflow.csv',
    {},
    {
      cells: BYTES,
      names: ['10.0.0.1', '10.0.0.2', '10.0.0.3'],
      unit: 'B',
      notes: saying('--column packets'),
    },
  ],
  ['netflow.csv', { column: 5 }, { cells: PACKETS }],
  [
    'timed-list.csv',
    {},
    { matrices: [[0, 400, 600, 0]], intervalSeconds: 600, notes: saying('--layout series') },
  ],
  [
    'timed-list.csv',
    { layout: 'series' },
    {
      matrices: [
        [0, 100, 200, 0],
        [0, 300, 400, 0],
      ],
      names: ['A', 'B'],
      unit: 'B',
      intervalSeconds: 300,
      notes: '',
    },
  ],
  ['numpy-print.txt', {}, { cells: PRINTED }],
  ['row-per-line.txt', {}, { cells: PRINTED }],
  ['matlab.m', {}, { cells: PRINTED, notes: '' }],
  ['count-first.txt', {}, { cells: PRINTED, notes: '' }],
  ['numpy2-list.txt', {}, { cells: [0, 5, 3, 0] }],
  ['pandas-to-json.json', {}, { cells: [0, 3, 5, 0], names: ['a', 'b'], notes: saying('--orient columns') }],
  ['pandas-to-json.json', { orient: 'columns' }, { cells: [0, 5, 3, 0], notes: '' }],
  ['repetita.demands', {}, { cells: [0, 10, 20, 30, 0, 40, 50, 0, 0], unit: 'kbps' }],
  ['repetita.demands', { layout: 'list' }, { cells: [0, 10, 20, 30, 0, 40, 50, 0, 0] }],
  ['htsim.cm', {}, { cells: FLOWS, unit: 'B' }],
  ['ns3-flow.txt', {}, { cells: FLOWS, unit: 'B' }],
  ['ns3-flow.txt', { window: 5e8 }, { records: 2, intervalSeconds: 0.5 }],
  ['sndlib-bitspersec.xml', {}, { cells: [0, 4_096_000, 0, 0], unit: 'bps' }],
  ['named-list.csv', {}, { names: ['Berlin', 'London', 'Madrid', 'Paris'], unit: 'B' }],
])('%s with %j', (name, options, expected) => {
  expect(read(name, options)).toMatchObject(expected);
});

test('numeric labels with nothing to mark them are refused, naming the doubt and the option', () => {
  expect(() => read('numeric-labels.csv')).toThrow(
    'could be labels or traffic; pass --labels both or --labels none',
  );
});
