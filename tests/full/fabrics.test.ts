import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually, heddle, heddleJson, scratchFile } from '../support/processes.js';
import { startRig } from '../support/rig.js';

test('reservations are made and refused with ctl, and outlive a killed daemon', async () => {
  const rig = await startRig({}, 'crossbar-reservations.yaml');
  const answer = async (...words) => JSON.parse((await rig.ctl(...words, '--json')).stdout);
  const daemon = rig.run();
  const made = await eventually(() => answer('reserve', 2, 5, '1/8', 'maxDelayMicroseconds=3'));
  expect(made).toMatchObject({ cells: 8, rate: '1/8', delayBoundMicroseconds: expect.any(Number) });
  expect(await rig.ctl('reserve', 1, 3, 0.9)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('output 3 would be overbooked'),
  });
  await answer('release', 7, 7);
  await daemon.stop('SIGKILL');
  rig.run();
  const flows = await eventually(() => answer('reservations'));
  expect(flows).toHaveLength(63);
  expect(made).toMatchObject(flows[21]);
});

test('a schedule is routed and drawn, and a fabric that blocks names the link', async () => {
  const svg = scratchFile('fabric.svg');
  const plan = ['plan', 'examples/demand.csv', '--reconfig-slots', 20, '--fabric'];
  const { planes, routed } = await heddleJson(...plan, 'benes', '--svg', svg);
  expect(routed[0].map(([round]) => round.outputs)).toEqual(
    planes[0].configurations.map(({ outputs }) => outputs),
  );
  expect(readFileSync(svg, 'utf8')).toContain('benes, 8 ports');
  expect(await heddle(...plan, 'banyan')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('both need the link'),
  });
  await heddle('solve', 'cst-general', 'examples/tree/cst-general.yaml', '--svg', svg);
  expect(readFileSync(svg, 'utf8')).toContain('cst-general, width 2');
});

test('a study writes curves beside the output-buffered switch', async () => {
  const [csv, svg] = [scratchFile('study.csv'), scratchFile('study.svg')];
  const study = ['--schedulers', 'islip:rounds=1,lb-basic', '--loads', '0.5,0.8', '--slots', 2000];
  const rows = await heddleJson(
    'simulate',
    'board-configs/crossbar-islip.yaml',
    ...study,
    '--csv',
    csv,
    '--svg',
    svg,
  );
  expect(rows.map(({ scheduler }) => scheduler)).toEqual(
    ['output-buffered', 'islip:rounds=1', 'lb-basic'].flatMap((name) => [name, name]),
  );
  expect(rows[3].meanDelaySlots - rows[3].delayMarginSlots).toBeGreaterThan(
    rows[1].meanDelaySlots + rows[1].delayMarginSlots,
  );
  expect(readFileSync(csv, 'utf8')).toMatch(/^scheduler,load,.*delayMarginSlots/);
  expect(readFileSync(svg, 'utf8')).toContain('95% intervals');
});
