import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { parseTraffic, readTrafficFile } from './read.js';
import { npy } from './testing/npy.js';

const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
afterAll(() => rmSync(folder, { recursive: true }));

function open(content, options) {
  writeFileSync(join(folder, 'm'), content);
  return readTrafficFile(join(folder, 'm'), options);
}

function read(content, options) {
  const file = open(content, options);
  return Array.from({ length: file.records }, (_, record) => [...file.matrix(record)]);
}

const MATRIX = [0, 15, 2, 3, 0, 40, 5, 0, 0];
const TRANSPOSED = [0, 3, 5, 15, 0, 0, 2, 40, 0];

const TOTEM = `<?xml version="1.0" encoding="UTF-8"?>
<TrafficMatrixFile><info><duration>900</duration><units><unit type="bandwidth" value="kbps"/></units></info>
<IntraTM ASID="1">
  <src id="10"><dst id="1">5</dst></src>
  <src id="1"><dst id="10">2.0</dst><dst id="2"> 1.5E1 </dst></src>
  <src id="2"><dst id="1"><![CDATA[3]]></dst><!-- a comment --><dst id="10">40</dst></src>
</IntraTM></TrafficMatrixFile>`;

const FLOWS = [
  ['Z', 'Köln', 15],
  ['Z', 'A&B', 2],
  ['Köln', 'Z', 3],
  ['Köln', 'A&B', 40],
  ['A&B', 'Z', 5],
];
const NODES = ['Z', 'Köln', 'A&B'];

const demandXml = ([from, to, value]) =>
  `<demand id="d"><source>${from}</source><target>${to}</target><demandValue> ${value} </demandValue></demand>`;

const SNDLIB_XML = `<network xmlns="http://sndlib.zib.de/network" version="1.0">
<meta><granularity>5min</granularity><unit>MBITPERSEC</unit></meta>
<networkStructure><nodes>${NODES.map((id) => `<node id="${id}"><coordinates><x>1</x></coordinates></node>`).join('')}</nodes>
<links><link id="l"><source>Z</source><target>Köln</target></link></links></networkStructure>
<demands>${FLOWS.map(demandXml).join('\n')}</demands>
</network>`.replaceAll('&', '&amp;');

const SNDLIB_NATIVE = `?SNDlib native format; type: network; version: 1.0
# a comment (with a bracket
META (
  granularity = 5min
  unit = MBITPERSEC
)
NODES (
${NODES.map((id) => `  ${id} ( 1.0 2.0 )`).join('\n')}
)
LINKS (
  L1 ( Z Köln ) 0.00 0.00 0.00 0.00 ( 155.00 156.00 )
)
DEMANDS (
${FLOWS.map(([from, to, value]) => `  d ( ${from} ${to} ) 1 ${value}.00 UNLIMITED`).join('\n')}
)
ADMISSIBLE_PATHS (
  d (
    P_0 ( L1 )
  )
)
`;

const TEXTS = {
  TOTEM,
  'SNDlib XML': SNDLIB_XML,
  'SNDlib native': SNDLIB_NATIVE,
  'Matrix Market coordinates':
    '%%MatrixMarket matrix coordinate real general\n% c\n3 3 5\n1 2 1.5e1\n1 3 2\n2 1 3\n2 3 40\n3 1 5\n',
  'a Matrix Market array': `%%MatrixMarket matrix array integer general\n3 3\n${TRANSPOSED.join('\n')}`,
  'a bare list, where a pair adds up': '0 1 10\n0 2 2\n1 0 3\n1 2 40\n2 0 5\n0 1 5\n',
  'a list from 1 under a title': 'Week 12\nsrc,dst,cells\n1,2,15\n1,3,2\n2,1,3\n2,3,40\n3,1,5\n',
  'a list of names in another order': 'Bytes;To;From\n5,0;r1;r10\n15;r2;r1\n2;r10;r1\n3;r1;r2\n40;r10;r2\n',
  'a list of addresses': ['1 2 15', '1 3 2', '2 1 3', '2 3 40', '3 1 5']
    .map((line) => line.replace(/(\d) (\d)/, '10.0.0.$1\t10.0.0.$2').replace(' ', '\t'))
    .join('\n'),
  'a list of JSON flows': JSON.stringify(
    [
      [0, 1, 15],
      [0, 2, 2],
      [1, 0, 3],
      [1, 2, 40],
      [2, 0, 5],
    ].map(([src, dst, bytes]) => ({ src, dst, bytes })),
  ),
  'a table with totals and a note':
    ',a,b,c,Total\na,0,15,2,17\nb,3,0,40,43\nc,5,0,0,5\nTotal,8,15,42,65\nSource: the lab\n',
  'a table under a long title': 'Traffic of week 12 in cells\n0 15 2\n3 0 40\n5 0 0\n',
  'a printed data frame': '   0   1   2\n0  0  15   2\n1  3   0  40\n2  5   0   0\n',
  'a table whose ports are called in and out': ',in,out,mid\nin,,15,2\nout,3,,40\nmid,5,,\n',
};

describe.each(Object.entries(TEXTS))('%s', (_, text) => {
  test('reads alike however it was saved', () => {
    const saved = [
      text,
      `\ufeff${text.replaceAll('\n', '\r\n\r\n')}`,
      text.replaceAll('\n', '\r'),
      Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      Buffer.from(text, 'latin1'),
      gzipSync(text),
      Buffer.concat([gzipSync(text.slice(0, 20)), gzipSync(text.slice(20))]),
    ];
    for (const content of saved) expect(read(content)).toEqual([MATRIX]);
  });

  test('cut off anywhere, it is read or refused, and never crashes', () => {
    for (let length = 0; length < text.length; length += 3) {
      try {
        parseTraffic('f', text.slice(0, length));
      } catch (error) {
        expect(error.name, `${length}: ${error.stack}`).toBe('InputError');
      }
    }
  });
});

test('units, intervals and names are kept', () => {
  expect(open(TOTEM)).toMatchObject({ unit: 'kbps', intervalSeconds: 900, names: ['1', '2', '10'] });
  for (const text of [SNDLIB_XML, SNDLIB_NATIVE])
    expect(open(text)).toMatchObject({ unit: 'Mbps', intervalSeconds: 300, names: NODES });
  expect(read(SNDLIB_XML.replace(/<demands>.*<\/demands>/s, ''))).toEqual([new Array(9).fill(0)]);
});

test('a symmetric Matrix Market file is mirrored, and a pattern counts 1', () => {
  expect(read('%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 1\n2 2')).toEqual([[0, 1, 1, 1]]);
  expect(read('%%MatrixMarket matrix array real symmetric\n3 3\n1\n2\n3\n4\n5\n6')).toEqual([
    [1, 2, 3, 2, 4, 5, 3, 5, 6],
  ]);
});

test('.npy is read in every type and both orders', () => {
  for (const type of ['|u1', '<i2', '>i4', '<i8', '>i8', '<f4', '>f8']) {
    expect(read(npy(type, [3, 3], MATRIX))).toEqual([MATRIX]);
    expect(read(gzipSync(npy(type, [3, 3], TRANSPOSED, { isFortran: true, version: 2 })))).toEqual([MATRIX]);
  }
  const series = [
    [1, 2, 3, 4],
    [5, 6, 7, 8],
  ];
  expect(read(npy('<f8', [2, 2, 2], series.flat()))).toEqual(series);
  expect(read(npy('<f8', [2, 2, 2], [1, 5, 3, 7, 2, 6, 4, 8], { isFortran: true }))).toEqual(series);
  expect(
    read(npy('<f8', [2, 4], [1, 5, 2, 6, 3, 7, 4, 8], { isFortran: true }), { layout: 'series' }),
  ).toEqual(series);
  expect(read(npy('<f2', [2, 2], [0x3c00, 0x3800, 0x7bff, 1]))).toEqual([[1, 0.5, 65_504, 2 ** -24]]);
});

test("of Abilene's five values for a pair, the first is the measured one", () => {
  const line = ` ${Array.from({ length: 720 }, (_, index) => (index % 5 === 0 ? index / 5 : -1)).join(' ')}\n`;
  expect(read(line.repeat(2))).toEqual(new Array(2).fill(Array.from({ length: 144 }, (_, pair) => pair)));
});

test('coflows add up in windows of time, quiet ones too', () => {
  const trace = '2 3\n1 0 1 0 1 1:6\n2 999 1 0 1 1:1\n3 2000 2 0 1 1 0:3\n';
  expect(read(trace, { window: 1e9 })).toEqual([
    [0, 7, 0, 0],
    [0, 0, 0, 0],
    [1.5, 0, 1.5, 0],
  ]);
});

test('what was assumed is noted, and an option settles it', () => {
  const frame = '0,1,2\n0,15,2\n3,0,40\n5,0,0\n';
  expect(() => read(frame)).toThrow('could be a header or a flow');
  expect(read(frame, { layout: 'matrix' })).toEqual([MATRIX]);
  expect(open('from,to,n\nKöln,b,1\nKo\u0308ln,B,1\nTotal,,2\n')).toMatchObject({
    ports: 3,
    notes: [expect.stringContaining('two ports')],
  });
  expect(open('0,1,2,\n1,0,3,\n2,1,0,\n1,2,3,\n').format).toBe('csv');
  expect(() => read('0,15,2\n3,0,4\n5,6,0\n1,2,3\n')).toThrow('pass --layout list');
  const triangle = '1,2,7\n2,3,8\n3,1,9\n';
  expect(open(triangle).notes).toEqual([expect.stringContaining('--layout')]);
  expect(open(triangle, { layout: 'list' })).toMatchObject({
    ports: 3,
    notes: [expect.stringContaining('--first-port')],
  });
  expect(open(triangle, { layout: 'list', firstPort: 0 })).toMatchObject({ ports: 4, notes: undefined });
  expect(open(triangle, { layout: 'list', firstPort: 1, ports: 8 }).matrix(0)[1]).toBe(7);
  expect(open('0 1 1 1 0 1 1 1 0\n'.repeat(9)).notes).toEqual([
    expect.stringContaining('each line is a matrix'),
  ]);
});

test('a trace too long to hold is read from the disk in any order, with its times left out', () => {
  const lineOf = (record) => `2004-03-01T00:00 ${record} ${'1234567.25 '.repeat(143)}\r\n`;
  const text = Array.from({ length: 3000 }, (_, record) => lineOf(record)).join('');
  const file = open(text);
  expect([file.ports, file.records]).toEqual([12, 3000]);
  expect([1500, 1500, 2, 2999].map((record) => file.matrix(record)[0])).toEqual([1500, 1500, 2, 2999]);
  writeFileSync(join(folder, 'm'), text.slice(1));
  expect(() => file.matrix(0)).toThrow('changed while it was being read');
});

const bomb = () => gzipSync(Buffer.alloc(2 ** 25 + 2 ** 20, `${' '.repeat(9999)}\n`));
const flipped = (bytes, at) => bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
const coordinates = (body, kind = 'real general') => `%%MatrixMarket matrix coordinate ${kind}\n${body}`;

test.each([
  ['declares XML entities', () => `<!DOCTYPE n [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${SNDLIB_XML}`],
  ['nested deeper than the limit', () => `<network>${'<a>'.repeat(1e5)}`],
  ['nested deeper than the limit', () => '['.repeat(1e6)],
  ['over 200 times its size', () => bomb()],
  ['over 200 times its size', () => Buffer.concat([bomb(), gzipSync('')])],
  ['its checksum is wrong', () => flipped(gzipSync('1,2\n3,4\n', { level: 0 }), 15)],
  ['damaged or cut short', () => gzipSync(TOTEM).subarray(0, 100)],
  ['save the sheet as CSV', () => 'PK\x03\x04'],
  ['its root is "html"', () => '<html></html>'],
  ['not valid XML', () => TOTEM.slice(0, -30)],
  ['line 4: "-5" is negative', () => TOTEM.replace('>5<', '>-5<')],
  ['"Y" is not among the nodes', () => SNDLIB_NATIVE.replace('d ( Z', 'd ( Y')],
  ['cut short', () => SNDLIB_NATIVE.slice(0, SNDLIB_NATIVE.indexOf('d ( Köln'))],
  ['it has 1000000 ports', () => coordinates('1000000 1000000 1\n1 1 1')],
  ['promises 2 entries, but 1 follow', () => coordinates('2 2 2\n1 1 1')],
  ['"0" is not an index', () => coordinates('2 2 1\n0 1 1')],
  ['entries in both', () => coordinates('2 2 2\n1 2 1\n2 1 1', 'real symmetric')],
  ['"coordinate complex general" is not read', () => coordinates('2 2 0', 'complex general')],
  ['it has 100000 ports', () => npy('<f8', [1e5, 1e5], [])],
  ['cut short', () => npy('<f8', [1e12, 2, 2], [1, 2, 3, 4])],
  ['NaN is not a number', () => npy('<f8', [1, 1], [NaN])],
  ['only integers and floats', () => npy('|O', [1, 1], [])],
  ['pass --layout series', () => npy('<i4', [2, 4], new Array(8).fill(0))],
  ['pass --layout list', () => '1,2,3\n4,5,6\n'],
  ['pass --layout list', () => '1,2,3\n4,5,6\n7,8,9\n10,11,12\n'],
  ['it has 5001 ports', () => 'src,dst,value\n0,5000,1\n'],
  ['line 2: "-1" is not a port', () => 'src,dst,value\n0,-1,1\n'],
  ['pass --decimal', () => '2.000\t0\n0\t5\n'],
  ['"#DIV/0!" is not a number', () => '#DIV/0!,1\n1,2\n'],
  ['pass --decimal', () => '1.234;0\n0;5\n'],
  ['pass --decimal comma', () => '0 1,5\n2,5 0\n'],
  ['it has 1089 ports', () => `${'0 '.repeat(1089)}\n`.repeat(1089)],
])('refuses: %s', (message, content) => {
  expect(() => read(content())).toThrow(message);
});
