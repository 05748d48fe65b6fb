import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterAll, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { Simulation } from '../../../app/simulation.js';
import { TERMINAL } from '../../../cli/size.js';
import { parseConfig } from '../../../config/load.js';
import { findDesign } from '../../../machines/design.js';
import { resolveParameters } from '../parameters.js';
import { DESIGNS } from '../policies/index.js';
import { addQuestion } from './question.js';

const folder = mkdtempSync(join(tmpdir(), 'heddle-size-'));
afterAll(() => rmSync(folder, { recursive: true }));

const LINE = '--line-rate 160Gbps --queues 512 --access 48ns --banks 256';

function size(line, ...more) {
  const command = new Command('size').exitOverride().configureOutput({ writeErr() {} });
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  addQuestion(command, TERMINAL);
  try {
    command.parse(['buffer', ...line.split(' '), ...more], { from: 'user' });
    return { text: log.mock.calls.join('\n'), status: process.exitCode ?? 0 };
  } finally {
    log.mockRestore();
    process.exitCode = undefined;
  }
}

test('it says what fits, and why the rest does not', () => {
  const { text, status } = size(`${LINE} --sram 400kB`);
  expect(status).toBe(0);
  expect(text).toMatch(/^rads does not fit: it needs 2031680 bytes of SRAM/m);
  expect(text).toMatch(/^Recommended: cfds/m);
});

test('it calls proven only what a published proof covers, and says what the rest rests on', () => {
  const { designs } = JSON.parse(size(`${LINE} --json`).text);
  expect(designs.filter(({ isProven }) => isProven).map(({ name }) => name)).toEqual([
    'hsd-ecqf',
    'hsd-mdqf',
    'rads',
    'phsd',
  ]);
  const { text } = size(`${LINE} --sram 400kB`);
  expect(text).toMatch(/^cfds .* no +simulation /m);
  expect(text).toMatch(/^sphsd-mirbd .* no +search /m);
  expect(text).toMatch(
    /^Its sizes are not proven\. They rest on a search of small sizes for the request register/m,
  );
});

test('it takes a fraction of a nanosecond, and a latency of none', () => {
  const answer = JSON.parse(size('--line-rate 100Gbps --queues 8 --access 53.1ns --latency 0ns --json').text);
  expect([answer.dram.fullBlockBytes, answer.recommended]).toEqual([1328, 'hsd-mdqf']);
});

test('when nothing fits it exits with 1 and saves nothing', () => {
  const path = join(folder, 'none.yaml');
  expect(size(`${LINE} --sram 1kB --write`, path).status).toBe(1);
  expect(() => size(`${LINE} --sram 1kB --design rads --write`, path)).toThrow(/rads does not fit/);
  expect(existsSync(path)).toBe(false);
});

test('it saves a board configuration, and never overwrites one', () => {
  const path = join(folder, 'board.yaml');
  size(`${LINE} --sram 2MiB --design cfds --write`, path);
  expect(() => size(`${LINE} --write`, path)).toThrow(/already exists/);
  expect(parse(readFileSync(path, 'utf8'))).toEqual({
    version: 1,
    name: 'buffer',
    link: 'tcp://127.0.0.1:7410',
    board: {
      ports: 1,
      lineRate: '160Gbps',
      cell: '64B',
      frame: '20ms',
      queue: '1MB',
      supervised: { sram: '2097152B' },
    },
    control: {
      supervised: {
        design: 'cfds',
        parameters: { queues: 512, fullBlockCells: 32, blockCells: 4, banks: 256, cellBytes: 64 },
      },
    },
  });
});

const SMALL_LINE = '--line-rate 40Gbps --queues 16 --access 48ns --banks 32';

test.each([LINE, SMALL_LINE, '--line-rate 100Gbps --queues 3 --part ddr3-1600k --latency 2us'])(
  'for %s, each size is the one that the design itself needs',
  (line) => {
    for (const { name, design, parameters, sramBytes } of JSON.parse(size(`${line} --json`).text).designs) {
      const model = findDesign(DESIGNS, design);
      expect([name, sramBytes]).toEqual([name, model.sramBytes(resolveParameters(model, parameters))]);
    }
  },
);

test('every configuration that it saves runs', () => {
  for (const { name } of JSON.parse(size(`${SMALL_LINE} --json`).text).designs) {
    const path = join(folder, `saved-${name}.yaml`);
    size(`${SMALL_LINE} --design ${name} --write`, path);
    const simulation = new Simulation(parseConfig(path, readFileSync(path, 'utf8')));
    simulation.run(10);
    const { bufferSlots, violations } = simulation.result().stats;
    expect([name, bufferSlots > 0, violations]).toEqual([name, true, 0]);
  }
});

test('it lists the parts', () => expect(size('--parts').text).toMatch(/^rldram3 +DRAM +10 +16 /m));

test.each([
  ['--queues 8', /--line-rate/],
  ['--line-rate 100 --queues 8', /a rate such as/],
  ['--line-rate 1Gbps --queues 8', /--part or --access/],
  [`${LINE} --design cfds`, /add --write/],
  [`${LINE} --design other --write ${join(folder, 'other.yaml')}`, /--design must be one of/],
])('it refuses %s', (line, message) => expect(() => size(line)).toThrow(message));
