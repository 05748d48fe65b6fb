import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connectAsync } from 'mqtt';
import { expect, test } from 'vitest';
import { eventually, heddle, heddleJson, scratchFile } from './support/processes.js';
import { startRig } from './support/rig.js';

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
  expect((await rig.http('/healthz')).status).toBe(200);
  const { text } = await rig.http('/metrics');
  expect(text).toMatch(/^heddle_cells_delivered_total{board="demo"} [1-9]/m);
  expect(text).toContain('heddle_planner_info{value="srf",board="demo"} 1');
  await rig.emulator.stop();
  await eventually(async () => expect((await rig.http('/healthz')).status).toBe(503));
  expect((await daemon.stop('SIGTERM')).status).toBe(0);
});

test('with a login, the broker and the page ask for it, and it reaches no log or topic', async () => {
  const login = { username: 'operator', password: 'correct-horse' };
  const access = { username: login.username, passwordFile: scratchFile('password', `${login.password}\n`) };
  const rig = await startRig({ access, 'log.level': 'debug', 'dashboard.hostNames': ['rack-4'] });
  const daemon = rig.run();
  const { client, seen, programs, latest } = await rig.watch(login);
  await programs(5);
  const basic = (password) => ({ authorization: `Basic ${btoa(`operator:${password}`)}` });
  const statusOf = async (...args) => (await rig.http(...args)).status;
  expect([
    await statusOf('/'),
    await statusOf('/board.json', basic('wrong')),
    await statusOf('/metrics'),
    await statusOf('/healthz'),
    await statusOf('/metrics', { ...basic(login.password), host: 'rack-4:8080' }),
    await statusOf('/metrics', { ...basic(login.password), host: 'other.example' }),
  ]).toEqual([401, 401, 401, 200, 200, 403]);
  const socket = `${rig.page.replace('http', 'ws')}/mqtt`;
  for (const url of [rig.broker, socket])
    await expect(connectAsync(url, { ...login, password: 'wrong', reconnectPeriod: 0 })).rejects.toThrow(
      'Not authorized',
    );
  const ticket = JSON.parse((await rig.http('/board.json', basic(login.password))).text);
  const intruder = await connectAsync(socket, { ...ticket, clientId: 'heddle-demo', reconnectPeriod: 0 });
  intruder.on('error', () => undefined).publish('heddle/demo/state', '{"state":"forged"}', { retain: true });
  await once(intruder, 'close');
  await daemon.printed(/one of the daemon's own topics/);
  expect((await heddleJson('ctl', 'status', '--config', rig.config)).stats.mqttDroppedMessages).toBeLessThan(
    3,
  );
  expect(latest('state').state).not.toBe('forged');
  client.end(true);
  expect(JSON.stringify([seen, await daemon.stop()])).not.toContain(login.password);
});

test('init writes what the board says of itself, and doctor says what is wrong and what to do', async () => {
  const rig = await startRig({}, 'line-cards.yaml');
  const file = `${rig.folder}/new.yaml`;
  expect(await heddleJson('init', file, '--link', rig.link, '--cell', '512B')).toMatchObject({
    geometry: { ports: 16 },
  });
  const text = readFileSync(file, 'utf8');
  expect(text).toMatch(/lineRate: 10Gbps.*speedup: 2\n.*reconfig: 40us.*block: 4KiB/s);
  expect(await heddle('init', file)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('left alone'),
  });
  writeFileSync(file, `${text}mqtt: { port: 0 }\ndashboard: { port: 0 }\n`);
  expect((await heddleJson('doctor', '--config', file)).findings.at(-1)).toMatchObject({
    check: 'board',
    result: 'ok',
  });

  rig.rewrite({ 'board.ports': 8, 'mqtt.url': rig.broker });
  const { status, stdout } = await heddle('doctor', '--config', rig.config);
  expect(status).toBe(1);
  expect(stdout).toMatch(/failed +broker +cannot reach.*\n +-> check mqtt.url/);
  expect(stdout).toMatch(/failed +board +.*its ports is 16, not 8/);
});

test('a load sweep gives each run as it is alone, with a table and a plot', async () => {
  const [csv, svg] = [scratchFile('s.csv'), scratchFile('s.svg')];
  const run = ['simulate', 'board-configs/circuit-16.yaml', '--frames', 40];
  const [rows, alone] = await Promise.all([
    heddleJson(...run, '--loads', '0.4:1.2:0.4', '--csv', csv, '--svg', svg),
    heddleJson(...run, '--load', 1.2),
  ]);
  expect(rows.map(({ load }) => load)).toEqual([0.4, 0.8, 1.2]);
  expect({ ...rows[2], families: ['circuit'] }).toMatchObject(alone);
  expect(readFileSync(csv, 'utf8')).toMatch(/^load,offeredLoad,.*\n0.4,.*\n0.8,.*\n1.2,.*\n$/);
  expect(readFileSync(svg, 'utf8').match(/<circle/g)).toHaveLength(12);
});
