import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitReader, BitWriter } from './bits.js';
import { MinHeap } from './heap.js';
import { Ranking } from './ranking.js';
import { floorTimes, parseRatio, requireRatio } from './ratio.js';
import { holds } from './testing/matrices.js';

const keys = fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 200, size: 'max' });

test('a ranking is a stable sort, largest first', () => {
  holds([keys], (values) => {
    const order = new Ranking()
      .descending(Float64Array.from(values), values.length)
      .subarray(0, values.length);
    expect([...order]).toEqual(values.map((_, index) => index).sort((a, b) => values[b] - values[a]));
  });
});

test('a heap gives its items back by rising key', () => {
  holds([keys], (values) => {
    const heap = new MinHeap();
    values.forEach((key, item) => heap.push(key, item));
    const items = values.map(() => heap.pop());
    expect(items.map((item) => values[item])).toEqual(values.toSorted((a, b) => a - b));
    expect(new Set(items).size).toBe(values.length);
  });
});

test('bit fields of any width read back, with no gaps', () => {
  const field = fc
    .integer({ min: 0, max: 32 })
    .chain((width) => fc.tuple(fc.integer({ min: 0, max: 2 ** width - 1 }), fc.constant(width)));
  holds([fc.array(field, { maxLength: 200, size: 'max' })], (fields) => {
    const writer = new BitWriter();
    for (const [value, width] of fields) writer.write(value, width);
    const bytes = writer.finish();
    const reader = new BitReader(bytes);
    expect(bytes.length).toBe(Math.ceil(fields.reduce((bits, [, width]) => bits + width, 0) / 8));
    expect(fields.map(([, width]) => [reader.read(width), width])).toEqual(fields);
    expect(() => reader.read(8)).toThrow('ends early');
  });
});

test('a value too wide for its field is refused, not cut', () => {
  for (const value of [8, -1, 1.5, 2 ** 32])
    expect(() => new BitWriter().write(value, 3)).toThrow('does not fit');
});

test('ratios are exact', () => {
  expect(parseRatio('1.50')).toEqual({ numerator: 3, denominator: 2 });
  expect(floorTimes(100, requireRatio('rate', 0.29))).toBe(29);
  for (const bad of ['0', '-1', '1/0', 'fast', NaN])
    expect(() => requireRatio('rate', bad)).toThrow('rate must be');
});
