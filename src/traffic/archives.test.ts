import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { npy } from './testing/npy.js';
import { read } from './testing/reading.js';

const M = [0, 5, 3, 0];
const saying = (text) => expect.stringContaining(text);
const zip = (files, level = 6) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)])),
      { level },
    ),
  );

/** Each sheet is rows of cells, and each cell a number, a string, or `{ xml }` for its attributes and content. */
function workbook(sheets, { top = 1, left = 0, parts = {}, settings = '' } = {}) {
  const cellOf = (cell, place) => {
    if (cell === null) return '';
    const rest =
      cell.xml ?? (typeof cell === 'number' ? `><v>${cell}</v>` : `t="inlineStr"><is><t>${cell}</t></is>`);
    return `<c r="${place}" ${rest}</c>`;
  };
  const rowOf = (cells, row) => {
    const placeOf = (column) => String.fromCharCode(65 + left + column) + (top + row);
    const content = cells.map((cell, column) => cellOf(cell, placeOf(column)));
    return `<row r="${top + row}">${content.join('')}</row>`;
  };
  const entryOf = (name, id) =>
    `<sheet name="${name}" r:id="r${id}" ${name === 'hidden' ? 'state="hidden"' : ''}/>`;
  const relationOf = (name, id) => `<Relationship Id="r${id}" Target="${name}.xml"/>`;
  const each = (write) => Object.keys(sheets).map(write).join('');
  return zip({
    'xl/workbook.xml': `<workbook><sheets>${each(entryOf)}</sheets>${settings}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(relationOf)}</Relationships>`,
    ...Object.fromEntries(
      Object.entries(sheets).map(([name, rows]) => [
        `xl/${name}.xml`,
        `<worksheet><sheetData>${rows.map(rowOf).join('')}</sheetData></worksheet>`,
      ]),
    ),
    ...parts,
  });
}

const PLAIN = [
  [0, 5],
  [3, 0],
];

test('a workbook has shared and inline strings, saved results of formulas, and its table anywhere', () => {
  const strings =
    '<sst><si><r><t xml:space="preserve">New </t></r><r><t>York</t></r><rPh><t>x</t></rPh></si></sst>';
  const [shared, formula] = [{ xml: 't="s"><v>0</v>' }, { xml: '><f>2+3</f><v>5</v>' }];
  const rows = [
    ['Traffic in Gb/s'],
    [],
    [null, 'R&amp;D', shared],
    [shared, formula, null],
    ['R&amp;D', null, 3],
    ['Source: the lab'],
  ];
  const bytes = workbook({ s: rows }, { top: 4, left: 2, parts: { 'xl/sharedStrings.xml': strings } });
  for (const content of [bytes, gzipSync(bytes)])
    expect(read(content)).toMatchObject({ cells: M, names: ['New York', 'R&D'], unit: 'Gbps' });
  expect(read(workbook({ s: PLAIN }, { top: 3, left: 1 })).cells).toEqual(M);
  expect(
    read(
      workbook({
        s: [
          [null, 1.234],
          [3, null],
        ],
      }),
    ).cells,
  ).toEqual([0, 1.234, 3, 0]);
});

test('of several sheets the first visible one with a table is read, with a note, unless --sheet names another', () => {
  const bytes = workbook({
    cover: [['Version', 2]],
    hidden: [
      [9, 9],
      [9, 9],
    ],
    May: PLAIN,
    June: [
      [0, 1],
      [2, 0],
    ],
  });
  expect(read(bytes)).toMatchObject({ cells: M, notes: saying('its sheet "May" was read') });
  for (const sheet of ['june', 4])
    expect(read(bytes, { sheet })).toMatchObject({ cells: [0, 1, 2, 0], notes: '' });
  expect(() => read(bytes, { sheet: 'July' })).toThrow('its sheets are "cover", "hidden", "May", "June"');
});

test("a workbook's dates are times", () => {
  const at = (days) => ({ xml: `s="1"><v>${45_292 + days}</v>` });
  const parts = {
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
  };
  const rows = [
    ['time', 'src', 'dst', 'bytes'],
    [at(0), 'A', 'B', 1],
    [at(1 / 288), 'B', 'A', 2],
  ];
  expect(read(workbook({ s: rows }, { parts }), { layout: 'series' })).toMatchObject({
    records: 2,
    intervalSeconds: 300,
  });
});

const [MATRIX, OTHER] = [npy('<f8', [2, 2], M), npy('<i4', [2, 2], [9, 9, 9, 9])];

test('an .npz gives its one square array, packed or not, and the names beside it', () => {
  const names = Buffer.concat([npy('<U2', [2], []), Buffer.from(Uint32Array.of(97, 0, 98, 233).buffer)]);
  for (const level of [0, 6])
    expect(read(zip({ 'nodes.npy': names, 'arr_0.npy': MATRIX }, level))).toMatchObject({
      cells: M,
      names: ['a', 'bé'],
    });
  expect(read(zip({ 'capacity.npy': OTHER, 'demand.npy': MATRIX }))).toMatchObject({
    cells: M,
    notes: saying('--array'),
  });
  expect(read(zip({ 'a.npy': OTHER, 'b.npy': MATRIX }), { array: 'b' }).cells).toEqual(M);
});

/** With a field of the first entry of its directory changed. */
function claiming(bytes, offset, value) {
  bytes.writeUInt32LE(value, bytes.indexOf('PK\x01\x02', 0, 'latin1') + offset);
  return bytes;
}

test.each([
  ['as in --array a', () => zip({ 'a.npy': OTHER, 'b.npy': MATRIX })],
  [
    '"A1" has no saved result',
    () => workbook({ s: [[{ xml: '><f>1+1</f><v>0</v>' }]] }, { settings: '<calcPr fullCalcOnLoad="1"/>' }),
  ],
  ['sparse matrix', () => zip({ 'format.npy': OTHER, 'shape.npy': OTHER, 'data.npy': OTHER })],
  ['over 200 times its size', () => claiming(zip({ 'a.npy': MATRIX }), 24, 2 ** 30)],
  ['more than its stated size', () => claiming(zip({ 'a.npy': Buffer.alloc(2 ** 20) }), 24, 1000)],
  ['its checksum is wrong', () => claiming(zip({ 'a.npy': MATRIX }), 16, 1)],
  ['password', () => claiming(zip({ 'a.npy': MATRIX }), 8, 1)],
  [
    '"B1" has no saved result',
    () =>
      workbook({
        s: [
          [0, { xml: '><f>1+1</f><v/>' }],
          [3, 0],
        ],
      }),
  ],
  [
    'sheet "s": row 1, column 2: "#REF!" is not a number',
    () =>
      workbook({
        s: [
          [0, { xml: 't="e"><v>#REF!</v>' }],
          [3, 0],
        ],
      }),
  ],
  [
    'declares XML entities',
    () => workbook({ s: PLAIN }, { parts: { 'xl/styles.xml': '<!DOCTYPE a [<!ENTITY b "c">]><a/>' } }),
  ],
  ['such as .ods; save the sheet as .xlsx or CSV', () => zip({ mimetype: '', 'content.xml': '' })],
  ['unpack it first', () => zip({ 'm.csv': '0,1\n2,0' })],
  ['an .xls workbook', () => Buffer.from('d0cf11e0a1b11ae1', 'hex')],
  ['with writematrix', () => 'MATLAB 5.0 MAT-file, Platform: posix'],
  ['Parquet', () => 'PAR1\x15\x04'],
])('refuses: %s', (message, content) => {
  expect(() => read(content())).toThrow(message);
});

test('an archive with any one byte changed is read rightly or refused, and never crashes', () => {
  for (const bytes of [zip({ 'a.npy': MATRIX }), workbook({ s: PLAIN })]) {
    for (let at = 4; at < bytes.length; at++) {
      try {
        expect(read(bytes.map((byte, index) => (index === at ? byte ^ 0xff : byte))).cells).toEqual(M);
      } catch (error) {
        expect(error.name, `${at}: ${error.stack}`).toBe('InputError');
      }
    }
  }
});
