import { expect, test } from 'vitest';
import { unitOf } from './formats/units.js';
import { parseTraffic } from './read.js';
import { whole } from './testing/reading.js';

/** Lines are written with " / " between them. */
const read = (text, options) => whole(parseTraffic('f', text.replaceAll(' / ', '\n'), options));
const saying = (text) => expect.stringContaining(text);
const PAIR = [0, 4500, 80, 0];

/** Two flows under a header, whose columns are marked s, d, b for bytes, t for a time, w for a word, or n for another number. */
function flowsUnder(header, marks, separator = ',') {
  const fields = [
    { s: '10.0.0.1', d: '10.0.0.2', b: 4500, n: 443, t: '2024-01-01T00:00:00Z', w: 'TCP' },
    { s: '10.0.0.2', d: '10.0.0.1', b: 80, n: 22, t: '2024-01-01T00:00:00Z', w: 'UDP' },
  ];
  return [header, ...fields.map((flow) => [...marks].map((mark) => flow[mark]).join(separator))].join('\n');
}

test.each([
  ['ts,te,td,sa,da,sp,dp,pr,ipkt,ibyt,opkt,obyt,in,out', 'ttnsdnnwnbnnnn'],
  ['srcport,dstport,srcaddr,dstaddr,input,output,dPkts,dOctets,src_as,dst_as', 'nnsdnnnbnn'],
  ['L4_SRC_PORT,IPV4_SRC_ADDR,L4_DST_PORT,IPV4_DST_ADDR,IN_PKTS,IN_BYTES', 'nsndnb'],
  [
    'sourceTransportPort,sourceIPv4Address,destinationTransportPort,destinationIPv4Address,packetDeltaCount,octetDeltaCount',
    'nsndnb',
  ],
  ['sIP|dIP|sPort|dPort|packets|bytes|sTime', 'sdnnnbt', '|'],
  ['version srcaddr dstaddr srcport dstport protocol packets bytes action', 'nsdnnnnbw', ' '],
  ['id.orig_h,id.orig_p,id.resp_h,id.resp_p,orig_bytes,resp_bytes', 'sndnbn'],
  ['Dst IP,Dst Port,Src IP,Src Port,TotBytes', 'dnsnb'],
  ['Absender;Empfänger;Pakete;Bytes', 'sdnb', ';'],
  ['# dst src packets bytes', 'dsnb', ' '],
  [',src,dst,bytes', 'nsdb'],
])('finds the addresses and the bytes under %s', (header, marks, separator) => {
  expect(read(flowsUnder(header, marks, separator))).toMatchObject({
    cells: PAIR,
    names: ['10.0.0.1', '10.0.0.2'],
    unit: 'B',
  });
});

test('a printed data frame has its index left out', () => {
  expect(read('  src dst bytes / 0 A B 4500 / 1 B A 80').cells).toEqual(PAIR);
});

test.each([
  'a,b,packets,bytes / 0,1,3,4000 / 1,0,1,40 / 0,1,1,500 / 1,0,1,40',
  'src,dst,capacity_gbps,demand / 0,1,100,4500 / 1,0,100,80',
  '2024-01-01 00:00,0,1,4500 / 2024-01-01 00:05,1,0,80',
])('reads the list %s', (text) => {
  expect(read(text).cells).toEqual(PAIR);
});

test('options name the columns that nothing else does', () => {
  expect(() => read('A,B,3,4500 / B,A,1,80')).toThrow('--column 3 or --column 4');
  expect(read('A,B,3,4500 / B,A,1,80', { column: 4 }).cells).toEqual(PAIR);
  expect(read('9,1,0,4500 / 9,0,1,80', { column: '4', sourceColumn: 3, destinationColumn: 2 }).cells).toEqual(
    PAIR,
  );
  expect(() => read('src,dst,red,green / 0,1,2,3')).toThrow('--column red or --column green');
  expect(() => read('src,dst,bytes / 0,1,2', { column: 'bits' })).toThrow(
    'its columns are "src", "dst", "bytes"',
  );
});

test.each(['Summe,,4580', 'Gesamt,alle,4580', 'Jumla,-,4580'])(
  'the total %s is left out of a list',
  (line) => {
    expect(read(`src,dst,bytes / A,B,4500 / B,A,80 / ${line}`)).toMatchObject({
      cells: PAIR,
      notes: saying('total'),
    });
  },
);

const FLOWS = 'A,B,5 / A,C,1 / B,A,2 / B,C,7 / C,A,3 / C,B,4';
const FLOW_CELLS = [0, 5, 1, 2, 0, 7, 3, 4, 0];
const marginsOf = (word) => `A,W,6 / B,W,9 / C,W,7 / W,A,5 / W,B,9 / W,C,8 / W,W,22`.replaceAll('W', word);

test.each([
  `${FLOWS} / Kokku,Kokku,22`,
  `Kokku,Kokku,22 / ${FLOWS}`,
  `${FLOWS} / ${marginsOf('Kokku')}`,
  `${marginsOf('All')} / ${FLOWS}`,
  `${FLOWS} / A,Summe,6 / B,Summe,9 / C,Summe,7`,
])('a list knows its totals by their sums: %s', (lines) => {
  const text = `src,dst,bytes / ${lines}`;
  expect(read(text)).toMatchObject({ cells: FLOW_CELLS, notes: saying('left out as totals') });
  expect(read(text, { totals: 'none' })).toMatchObject({ ports: 4, notes: '' });
});

test('a series has no totals in any of its matrices', () => {
  const at = (time) => `${FLOWS} / ${marginsOf('Kokku')}`.replace(/\S+,\S+/g, `${time},$&`);
  expect(read(`time,src,dst,bytes / ${at(0)} / ${at(60)}`, { layout: 'series' }).matrices).toEqual([
    FLOW_CELLS,
    FLOW_CELLS,
  ]);
});

test.each([
  'A,disk,6 / B,disk,9 / C,disk,7',
  'Kokku,kõik,22',
  'A,Summe,60',
  'A,Total out,6 / B,Total out,9 / C,Total out,7 / Total in,A,5 / Total in,B,9 / Total in,C,8',
])('lines that could be totals or traffic stay with a note: %s', (lines) => {
  const text = `src,dst,bytes / ${FLOWS} / ${lines}`;
  expect(read(text).notes).toContain('pass --totals both');
  expect(read(text).ports).toBeGreaterThan(3);
  expect(read(text, { totals: 'both' }).cells).toEqual(FLOW_CELLS);
});

test.each([
  `${FLOWS} / D,D,22`,
  `${FLOWS} / A,D,6 / B,D,9 / C,D,7`,
  'Oslo,Rome,5 / Oslo,Bern,5 / Rome,Oslo,5 / Rome,Bern,5 / Bern,Oslo,5 / Bern,Rome,5',
])('ports that add up by chance are ports: %s', (lines) => {
  expect(read(`src,dst,bytes / ${lines}`).notes).toBe('');
});

test.each([
  ['time', ['2024-01-01 00:00', '2024-01-01 00:05'], 300],
  ['timestamp', ['2024-03-31T01:59:00+01:00', '2024-03-31T03:00:00+02:00'], 60],
  ['Zeit', ['31.01.2024 23:45', '01.02.2024 00:00'], 900],
  ['when', ['1/2/2024 11:59 AM', '1/2/2024 12:00 PM'], 60],
  ['date', ['31/01/2024', '01/02/2024'], 86_400],
  ['ts', [1_700_000_000, 1_700_000_010], 10],
  ['ts', [1_700_000_000_000, 1_700_000_000_500], 0.5],
  ['time_ms', [9, 10], 0.001],
  ['step', [9, 10], undefined],
])('a list with a column %s of %j is a series, in either order', (name, [early, late], intervalSeconds) => {
  const lines = [`A,B,${early},1`, `B,A,${early},2`, `A,B,${late},3`];
  for (const order of [lines, lines.toReversed()]) {
    expect(read([`src,dst,${name},bytes`, ...order].join('\n'), { layout: 'series' })).toMatchObject({
      matrices: [
        [0, 1, 2, 0],
        [0, 3, 0, 0],
      ],
      intervalSeconds,
    });
  }
});

test('windows of a timed list include the quiet ones', () => {
  const text = 'time_s,src,dst,bytes / 0.05,0,1,1 / 0.07,0,1,2 / 0.3,1,0,4';
  expect(read(text, { window: 1e8 }).matrices).toEqual([
    [0, 3, 0, 0],
    [0, 0, 0, 0],
    [0, 0, 0, 0],
    [0, 0, 4, 0],
  ]);
  expect(read(text, { layout: 'series' })).toMatchObject({
    records: 3,
    intervalSeconds: undefined,
    notes: saying('--window'),
  });
});

test('dates that could be read two ways give no interval, and a sum of rates has no unit', () => {
  const text = 'date,src,dst,Gbps / 01/02/2024,A,B,1 / 02/02/2024,A,B,2';
  expect(read(text, { layout: 'series' })).toMatchObject({
    unit: 'Gbps',
    intervalSeconds: undefined,
    notes: saying('no clear dates'),
  });
  expect(read(text).unit).toBeUndefined();
});

test.each(
  Object.entries({
    bytes: 'B',
    dOctets: 'B',
    size_MB: 'MB',
    'Volume (GiB)': 'GiB',
    KB: 'kB',
    'Size (B)': 'B',
    bits: 'bit',
    Mb: 'Mbit',
    bps: 'bps',
    rate_mbps: 'Mbps',
    MBPS: 'Mbps',
    'Mb/s': 'Mbps',
    'Traffic [Gbit/s]': 'Gbps',
    rateGbps: 'Gbps',
    Kbps: 'kbps',
    bits_per_second: 'bps',
    'MB/s': '8Mbps',
    'bytes/sec': '8bps',
    packets: undefined,
    B: undefined,
    'GB/day': undefined,
    'bytes per packet': undefined,
    'bytes (x1000)': undefined,
    '100Mbps': undefined,
  }),
)('a column called %s is in %s', (name, unit) => {
  expect(unitOf(name)).toBe(unit);
});

test.each([
  ['MBITPERSEC', 'Mbps'],
  ['GBITSPERSEC', 'Gbps'],
  ['KBITSPERSEC', 'kbps'],
  ['MBYTESPERSEC', '8Mbps'],
  ['BYTES', 'B'],
  ['CHANNELS', 'CHANNELS'],
])("SNDlib's %s is %s", (stated, unit) => {
  expect(read(`?SNDlib native format / META ( / unit = ${stated} / ) / NODES ( / a / )`).unit).toBe(unit);
});

test("the simulators' files count their nodes from 0", () => {
  const cells = [0, 0, 0, 0, 0, 70, 0, 0, 0];
  expect(read('1 / 1 2 3 70 2.0').cells).toEqual(cells);
  expect(read('1 / 1 2 3 100 70 2 / First line: the number of flows').cells).toEqual(cells);
  expect(
    read('Nodes 3 / Connections 1 / Triggers 1 / 1->2 id 1 trigger 1 size 70 / trigger id 1 oneshot').cells,
  ).toEqual(cells);
  expect(read('DEMANDS 1 / label src dest bw / demand_0 1 2 70').cells).toEqual(cells);
});

test.each([
  ['src,dst,rate,unit / A,B,1,Gbps / B,A,5,Mbps', {}, 'line 3 is in "Mbps"'],
  ['src,dst,bytes / A,B,1', { layout: 'series' }, 'no column of times'],
  ['time,src,dst,Mbps / 0,A,B,1', { window: 1e9 }, 'holds rates'],
  ['time_s,src,dst,bytes / 0,A,B,1 / 1e9,A,B,1', { window: 1e9 }, 'over 2^22 matrices'],
  ['0,1 / 2,0', { window: 1e9 }, '--window is for'],
  ['0,1 / 2,0', { sheet: 'a' }, '--sheet is for'],
  ['3 / 0 1 3 100 70 2', {}, 'promises 3 flows, but 1 follow'],
  ['1 / 2 1 3 10000 2.0 9.5', {}, 'no size in bytes'],
  ['DEMANDS 2 / label src dest bw / d 0 1 5', {}, 'promises 2 flows'],
  [
    'NODES 2 / label x y / a 0 0 / b 1 1 / EDGES 1 / label src dest weight bw delay / e 0 1 1 100 5',
    {},
    'topology',
  ],
  ['Nodes 2 / Connections 2 / 0->1 size 5', {}, 'promises 2 connections'],
  ['Nodes 2 / Connections 1 / 0->2 size 5', {}, 'numbered from 0 to 1'],
  ['Nodes 2 / Connections 1 / 0->1 start 0', {}, 'no size'],
])('refuses %s', (text, options, message) => {
  expect(() => read(text, options)).toThrow(message);
});
