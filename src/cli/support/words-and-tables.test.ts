import { expect, test } from 'vitest';
import { z } from 'zod';
import { defineCommand } from '../../contract/command.js';
import { drawLinePlots } from '../../kernels/drawing/line-plot.js';
import { argumentsFrom } from './command-words.js';
import { toCsv } from './sweep.js';

const { info } = defineCommand({
  name: 'reserve',
  summary: '',
  arguments: { flow: z.string(), ports: z.array(z.int()), rate: z.number().optional() },
  run() {},
});

test("ctl turns words into any command's arguments", () => {
  expect(argumentsFrom(['ports=[1, 2]', '007', '0.5'], info)).toEqual({
    flow: '007',
    ports: [1, 2],
    rate: 0.5,
  });
  for (const words of [['a', '[]', '1', 'extra'], ['colour=red']])
    expect(() => argumentsFrom(words, info)).toThrow('heddle ctl reserve <flow> <ports> [rate]');
});

test('names stay text in a table and in a plot', () => {
  expect(
    toCsv([
      { name: '=1+1', n: -1 },
      { name: 'a,"b"\n', big: 2n ** 60n },
    ]),
  ).toBe('name,n,big\n\'=1+1,-1,\n"a,""b""\n",,1152921504606846976\n');
  const name = '<script>';
  expect(drawLinePlots(name, name, [{ yLabel: name, series: [{ name, points: [[1, NaN]] }] }])).not.toMatch(
    /<script|NaN/,
  );
});
