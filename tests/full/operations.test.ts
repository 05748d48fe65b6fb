import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually } from '../support/processes.js';
import { startRig } from '../support/rig.js';

test('commands are off until a reload enables them, act once, and outlive kill -9', async () => {
  const rig = await startRig({ 'emulator.traffic.load': 0.1 });
  let daemon = rig.run();
  const first = await rig.watch();
  await first.programs(5);
  expect(await first.send('pause', { id: 1 })).toMatchObject({
    cause: 'refused',
    error: expect.stringContaining('commands.enabled'),
  });

  rig.rewrite({ 'commands.enabled': true, 'control.leadFrames': 0 });
  daemon.child.kill('SIGHUP');
  await daemon.printed(/leadFrames: expected at least 1.*the old one stays/);
  expect(await first.send('pause', { id: 1 })).toMatchObject({ cause: 'refused' });
  rig.rewrite({ 'commands.enabled': true, 'dashboard.hostNames': ['rack-4'] });
  daemon.child.kill('SIGHUP');
  await daemon.printed(/"applied":\["commands"\],"needsRestart":\["dashboard"\]/);

  expect(await rig.ctl('planner', 'srf', '--json')).toMatchObject({
    status: 0,
    stdout: '{"algorithm":"srf"}\n',
  });
  expect(await rig.ctl('drain', 'port=99')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('at most 15'),
  });
  expect(await first.send('drain', { id: 'd', port: 3 })).toEqual({
    id: 'd',
    status: 'ok',
    data: { outOfService: [3] },
  });
  await first.send('pause', { id: 1 });
  await first.send('resume', { id: 2 });
  await daemon.printed(/"command":"drain","id":"d","arguments":{"port":3},"msg":"carried out/);
  const before = await first.programs(5);
  first.client.end(true);
  await daemon.stop('SIGKILL');

  daemon = rig.run();
  const second = await rig.watch();
  await second.programs(5);
  expect(await second.send('pause', { id: 1 })).toMatchObject({ status: 'ok', repeated: true });
  const after = await second.programs(5);
  expect(after).toMatchObject({ planner: 'srf', drainedPorts: '3', violations: 0 });
  expect(after.cellsDelivered).toBeGreaterThan(before.cellsDelivered);
  await eventually(async () => expect((await rig.http('/healthz')).status).toBe(200));
  const { text } = await rig.http('/metrics');
  expect(text).toMatch(/^heddle_cells_delivered_total{board="demo"} [1-9]/m);
  expect(text).toContain('heddle_planner_info{value="srf",board="demo"} 1');
  expect(text).toMatch(/^heddle_port_utilisation_percent{side="output",port="0",board="demo"} \d/m);
  await eventually(() => expect(second.latest('ports').inputs).toHaveLength(16));
  const plotted = readFileSync('deploy/grafana-dashboard.json', 'utf8').match(/\b(heddle|process)_\w+/g);
  expect(plotted.filter((name) => !text.includes(`# TYPE ${name} `))).toEqual([]);
  await rig.emulator.stop();
  await eventually(async () => expect((await rig.http('/healthz')).status).toBe(503));
  expect((await daemon.stop('SIGTERM')).status).toBe(0);
});
