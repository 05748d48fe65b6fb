import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listSystems } from '../src/index.js';
import { heddle, heddleJson, scratchFile } from './support/processes.js';

const DEMAND = 'examples/demand.csv';

test('list and explain give the catalogue', async () => {
  const systems = await heddleJson('list');
  expect(systems).toEqual(listSystems());
  expect(await heddleJson('explain', 'min*')).toEqual(systems.find(({ id }) => id === 'min-star'));
});

test('a planned schedule verifies, and a tampered one does not', async () => {
  const fabric = ['--reconfig-slots', 20, '--planes', 2, '--switching', 'per-port'];
  const schedule = await heddleJson('plan', DEMAND, ...fabric);
  const verify = () =>
    heddle('verify', scratchFile('s.json', JSON.stringify(schedule)), '--demand', DEMAND, ...fabric);
  expect(await verify()).toMatchObject({ status: 0 });
  schedule.planes[1].circuits[0].start = 3;
  expect(await verify()).toMatchObject({ status: 1, stdout: expect.stringContaining('no time to set up') });
  schedule.version = 2;
  expect(await verify()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the only schedule format'),
  });
});

test('--compare ranks every planner that the fabric can run, and --svg draws the best', async () => {
  const svg = scratchFile('best.svg');
  const rows = await heddleJson(
    'plan',
    DEMAND,
    '--reconfig-slots',
    20,
    '--switching',
    'per-port',
    '--compare',
    '--svg',
    svg,
  );
  const names = rows.map(({ algorithm }) => algorithm);
  expect([names[0], names.includes('list'), names.includes('bff')]).toEqual(['auto', true, false]);
  expect(rows.map(({ makespan }) => makespan)).toEqual(
    rows.map(({ makespan }) => makespan).sort((a, b) => a - b),
  );
  expect(readFileSync(svg, 'utf8')).toMatch(/^<svg.*auto: [\d,]+ slots/s);
});

test('fractions are rounded up, with a notice that stays off standard output', async () => {
  const { stdout, stderr } = await heddle(
    'plan',
    scratchFile('m.csv', '0.07,0.001\n0,0'),
    '--reconfig-slots',
    0,
    '--scale',
    100,
    '--json',
  );
  expect([JSON.parse(stdout).served, stderr]).toEqual([8, expect.stringContaining('rounded 1 values up')]);
});

test('inspect gives the totals of the first matrix', async () => {
  const file = scratchFile('m.txt', '0 1 2 3 0 4 5 6 0\n9 0 0 0 0 0 0 0 0\n');
  const first = { nonzero: 6, total: 21, maxRow: 11, maxColumn: 8 };
  expect(await heddleJson('inspect', file)).toEqual({
    format: 'series',
    ports: 3,
    records: 2,
    total: 30,
    first,
  });
});

test('size answers for a delay budget, exits 1 when nothing fits, and plots a sweep', async () => {
  const fabric = ['size', '--ports', 128, '--reconfig-slots', 200];
  const { designs } = await heddleJson(
    ...fabric,
    '--delay',
    '15.36ms',
    '--line-rate',
    '10.24Gbps',
    '--cell',
    '64B',
  );
  expect(designs.find(({ algorithm }) => algorithm === 'double')).toMatchObject({
    batchSlots: 102_400,
    speedup: 4,
    lagMicroseconds: 15_360,
  });
  expect(await heddle(...fabric, '--batch-slots', 100)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('does not fit'),
  });
  const svg = scratchFile('sweep.svg');
  await heddleJson(...fabric, '--sweep', 'speedup', '--svg', svg);
  expect(readFileSync(svg, 'utf8')).toContain('<title>srf: K ');
});

test('simulate follows the ports of a traffic file, and exits 1 for a board that it refuses', async () => {
  const result = await heddleJson(
    'simulate',
    'board-configs/circuit-16.yaml',
    '--frames',
    200,
    '--traffic',
    DEMAND,
  );
  expect(result).toMatchObject({
    families: ['circuit'],
    ports: 8,
    frames: 200,
    violations: 0,
    cellsDropped: 0,
  });
  expect(result.cellsDelivered + result.cellsQueued).toBe(result.cellsOffered);
  const slow = scratchFile(
    'slow.yaml',
    readFileSync('board-configs/circuit-16.yaml', 'utf8').replaceAll('921600', '115200'),
  );
  expect(await heddle('simulate', slow)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('would fit'),
  });
});

const plan = (content) => ['plan', scratchFile('m.csv', content), '--reconfig-slots', 1];

test.each([
  ['is negative', () => plan('1,-2\n3,4')],
  ['is not a number', () => plan('1,two\n3,4')],
  ['line 2 has 1 values', () => plan('1,2\n3')],
  ['the limit is 1024', () => plan(`${'0,'.repeat(1100)}0\n`.repeat(1101))],
  ['the limit is 2^40', () => plan('1e12,1e12\n0,0')],
  ['needs per-input switching', () => [...plan('1'), '--algorithm', 'bff']],
  ['cannot write', () => [...plan('1'), '--svg', 'no/such/folder.svg']],
  ['Expected a whole number', () => ['plan', DEMAND, '--reconfig-slots', '-3']],
  ['describe the switch with --line-rate', () => ['plan', DEMAND]],
  ['unknown command', () => ['pland']],
  ['no system is called', () => ['explain', 'magic']],
  [
    'demand[0][1]: expected at least 0',
    () => ['solve', 'srf', scratchFile('p.yaml', 'reconfigSlots: 1\ndemand: [[1, -1], [0, 0]]')],
  ],
  [
    'c.yaml:4: colour: unknown key',
    () => [
      'run',
      '--config',
      scratchFile('c.yaml', 'version: 1\nname: a\nlink: tcp://127.0.0.1:0\ncolour: red'),
    ],
  ],
  ['holds no traffic', () => ['demo', '--traffic', scratchFile('m.csv', '0,0\n0,0')]],
])('bad input exits 2 with one line: %s', async (cause, argsOf) => {
  const { status, stdout, stderr } = await heddle(...argsOf());
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/^heddle: [^\n]+\n$/)]);
  expect(stderr).toContain(cause);
});
