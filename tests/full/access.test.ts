import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connectAsync } from 'mqtt';
import { expect, test } from 'vitest';
import { heddle, heddleJson, scratchFile } from '../support/processes.js';
import { startRig } from '../support/rig.js';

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
