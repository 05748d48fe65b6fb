import { expect, test } from 'vitest';
import { parseRatio } from './ratio.js';
import {
  approximate,
  numberUnder,
  rateText,
  readNumber,
  readRate,
  readSize,
  readTime,
  sizeText,
  timeText,
} from './spelling.js';

const READINGS = [
  [
    readRate,
    10e9,
    ['10G', '10g', '10Gbps', '10 Gb/s', '10 Gbit/s', '10gbps', '10GBPS', '10GbE', '10Gb', '10 Gbits/sec'],
  ],
  [
    readRate,
    10e9,
    ['1.25 GB/s', '1.25GBps', '1250 MBytes/sec', '1e10bps', '10_000M', '0.01T', '10,000,000,000 b/s'],
  ],
  [
    readSize,
    250_000,
    ['250KB', '250kB', '250 kb', '250K', '0.25MB', '.25M', '250,000 bytes', '2 Mbit', '2.5e5B'],
  ],
  [readSize, 4096, ['4KiB', '4Ki', '4 kib', '4096 bytes', '4096 octets']],
  [readSize, 1e12, ['1TB', '1T']],
  [
    readTime,
    3e6,
    ['3ms', '3 ms', '3MS', '3000us', '3000 µs', '3000μs', '0.003s', '3 milliseconds', '3e6ns', '3 msec'],
  ],
  [readTime, 300e9, ['5min', '5m', '5 minutes', '300 sec']],
  [readNumber, 100_000, ['1e5', '1E+5', '100k', '100K', '0.1M', '100_000', '100,000', '100000.0']],
  [readNumber, 0.8, ['80%', '80 %', '0.8', '.8', '4/5', '8e-1', '0.8x']],
];

test.each(READINGS)('%# reads every spelling of %2$d', (read, value, spellings) => {
  for (const text of spellings) expect(approximate(read(text)), text).toBe(value);
});

test.each([
  [readRate, ['10', '10GB', '10 Gbytes', '-1G', '1,500Mbps', '10 furlongs', 'G', '', '10G 5']],
  [readSize, ['512', '250Mb', '250Kb', '1,500 kB', '4KiB/s', '1..5B']],
  [readTime, ['3', '3M', '1,500ms', '1,5ms', 'ms', '3ms3', '1e999s']],
  [readNumber, ['', '1/0', '1,5', '0,500', '1,500%', '5m', '1/2/3', '%', '1'.repeat(100), 'NaN']],
])('%# refuses what could mean two things, or nothing', (read, spellings) => {
  for (const text of spellings) expect(read(text), text).toBeUndefined();
});

test('a key that names a unit takes any unit of its kind, and no bare prefix of another', () => {
  expect(numberUnder('lineRateGbps', '400G')).toBe(400);
  expect(numberUnder('blockBytes', '4KiB')).toBe(4096);
  expect(numberUnder('accessNs', '55.2ns')).toBe(55.2);
  expect(numberUnder('roundTripMs', '0.2 s')).toBe(200);
  expect(numberUnder('roundTripMs', '1_000')).toBe(1000);
  expect([numberUnder('roundTripMs', '80%'), numberUnder('accessNs', '5k')]).toEqual([undefined, undefined]);
});

test('ratios stay exact, and what is written can be read again', () => {
  expect(['12.5%', '1/8', '0.125'].map(parseRatio)).toEqual(Array(3).fill({ numerator: 1, denominator: 8 }));
  expect([timeText(999_960), rateText(2.5e9), sizeText(1500)]).toEqual(['1 ms', '2.5 Gb/s', '1.5 kB']);
  expect(approximate(readTime(timeText(65_610)))).toBe(65_610);
});
