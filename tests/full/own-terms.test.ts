import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { configText } from '../../src/app/testing/configs.js';
import { useBrowser } from '../support/browser.js';
import {
  eventually,
  HEDDLE,
  heddle,
  heddleJson,
  scratchFile,
  start,
  startDemo,
  startProgram,
} from '../support/processes.js';

const open = useBrowser();

test('size frame finds the frames that carry some traffic with no speedup, and the one of least delay', async () => {
  // Each port sends 85 Gb/s to one other, so a frame carries it only if it is dark for under 15% of the time.
  const ring = scratchFile('ring.csv', '0,85,0\n0,0,85\n85,0,0\n');
  const question = [
    'size',
    'frame',
    '--traffic',
    ring,
    '--unit',
    'Gb/s',
    '--line-rate',
    '100G',
    '--reconfig',
    '25ms',
  ];
  const { frames, best, load } = await heddleJson(...question);
  expect(frames.map(({ frameMicroseconds, verdict }) => [frameMicroseconds / 1000, verdict])).toEqual([
    [50, 'falls behind'],
    [100, 'falls behind'],
    ...[200, 300, 500, 1000, 2000].map((frame) => [frame, 'carries']),
  ]);
  expect([load, Math.round(frames[1].deliveredGbps), best.frameMicroseconds]).toEqual([0.85, 225, 200_000]);
  expect(best.meanDelayMilliseconds).toBeCloseTo(200, 0);
  expect(await heddle(...question, '--frame', '100ms,200ms', '--delay', '150ms')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(
      'None of these frames carries this traffic within a mean delay of 150 ms',
    ),
  });
});

test("size frame keeps to a configuration's link and queues", async () => {
  const config = scratchFile(
    'board.yaml',
    configText('circuit-16.yaml', { 'control.circuit.guaranteedLoad': '0%', 'board.speedup': 1 }),
  );
  const { stdout } = await heddle(
    'size',
    'frame',
    '--config',
    config,
    '--frame',
    '1ms,20ms',
    '--load',
    '150%',
  );
  expect(stdout).toMatch(/20 ms +loses[^]*1 ms is refused: the link/);
});

test('names reach the page and ctl, and stay text there', async () => {
  const names = ['<img src=x onerror=alert(1)>', 'London', 'Paris'];
  const traffic = scratchFile('named.csv', `,${names}\n${names[0]},0,5,1\nLondon,2,0,7\nParis,3,4,0\n`);
  const config = scratchFile('board.yaml', configText('circuit-16.yaml', { 'commands.enabled': true }));
  const demo = await startDemo('--config', config, '--traffic', traffic);
  const { page, problems, shows } = await open(demo.dashboard);
  await shows('#schedule-note', /circuits take/);
  await shows('#port-bars', /Utilisation/);
  expect(await page.getAttribute('#port-bars .track >> nth=0', 'title')).toContain(`input ${names[0]}:`);
  await page.hover('#demand');
  await shows('#demand-readout', /^Input (London|<img.*>) to output (London|<img.*>): /);
  expect([problems, await page.locator('img').count()]).toEqual([[], 0]);

  const ctl = (...args) => heddle('ctl', ...args, '--broker', demo.broker);
  expect(await ctl('drain', 'Paris')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 (Paris)'),
  });
  await eventually(async () =>
    expect((await ctl('status')).stdout).toMatch(/drained ports +2 \(Paris\)[^]*1 +London +\d/),
  );
  expect(await ctl('drain', 'Rome')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no port "Rome"'),
  });
});

test('long work says what it is doing, even into a pipe and during one long call', async () => {
  const rows = Array.from({ length: 256 }, (_, row) =>
    Array.from(
      { length: 256 },
      (_, column) => 1 + ((row * 7919 + column * column * 104_729 + row * column) % 1000),
    ),
  );
  const compare = [
    'plan',
    scratchFile('dense.csv', rows.join('\n')),
    '--reconfig-slots',
    20,
    '--compare',
    '--json',
  ];
  const comparing = start(...compare);
  await comparing.printed(/on 65,536 pairs, some planners take many minutes/);
  await comparing.printed(/still working: \d+ of \d+ planners done, now \w+/);
  await comparing.stop();
  const solving = start('solve', 'islip', scratchFile('long.yaml', 'ports: 64\nslots: 4M\n'), '--json');
  await solving.printed(/still working: solving islip, \d+ s so far/);
  expect(comparing.output.stdout + solving.output.stdout).toBe('');
  await solving.stop();

  const { status, stdout, stderr } = await heddle(...compare, '--planner-timeout', '1s');
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining('eclipse is left out, since it takes over 1 s'),
  ]);
  expect(JSON.parse(stdout).map(({ algorithm }) => algorithm)).not.toContain('eclipse');
});

test("the manual's examples are found from another folder, but a file of the user's comes first and none is written over", async () => {
  const cwd = dirname(scratchFile('empty'));
  const run = (line) => startProgram(process.execPath, [HEDDLE, ...line.split(' ')], { cwd }).ended;
  const before = readFileSync('examples/hot-output.csv', 'utf8');
  expect(
    await run('plan examples/demand.csv --reconfig-slots 20 --svg examples/hot-output.csv'),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/using the examples\/demand.csv that came with Heddle\n.*cannot write/),
  });
  expect(readFileSync('examples/hot-output.csv', 'utf8')).toBe(before);
  await startProgram('sh', ['-c', 'mkdir examples && printf "0,1\\n1,0\\n" > examples/demand.csv'], { cwd })
    .ended;
  expect(JSON.parse((await run('inspect examples/demand.csv --json')).stdout).ports).toBe(2);
});
