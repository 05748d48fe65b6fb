import { existsSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { configText } from '../../src/app/testing/configs.js';
import { Broker } from '../../src/telemetry/broker.js';
import { eventually, freePort, heddle, scratchFile, start, watch } from '../support/processes.js';

async function startBroker(port = 0) {
  const broker = await Broker.create();
  onTestFinished(() => broker.stop());
  return { broker, url: `mqtt://127.0.0.1:${await broker.listen('127.0.0.1', port, false)}` };
}

function writeConfig(link, url, changes = {}) {
  return scratchFile(
    'c.yaml',
    configText('circuit-16.yaml', { link, 'mqtt.url': url, 'dashboard.enabled': false, ...changes }),
  );
}

async function startEmulator(config) {
  const emulator = start('emulate', '--config', config);
  await emulator.printed(/Emulating/);
  return emulator;
}

const serialLink = () => `serial:${scratchFile('board.tty')}?baud=921600`;

test.each([
  ['a pty', serialLink],
  ['TCP', async () => `tcp://127.0.0.1:${await freePort()}`],
])('over %s the daemon waits for its board, and outlives its reboot and its death', async (_, linkOf) => {
  const { url } = await startBroker();
  const config = writeConfig(await linkOf(), url);
  const { latest, state, programs } = await watch(url, 'demo');
  const daemon = start('run', '--config', config);
  await state('degraded');
  expect(latest('alarms')).toEqual([
    { id: 'link-down', message: expect.stringMatching(/does not exist|ECONNREFUSED/) },
  ]);

  const emulator = await startEmulator(config);
  await programs();
  emulator.child.kill('SIGUSR2');
  await eventually(() => expect(latest('stats').boardReboots).toBe(1));
  await programs();

  await emulator.stop('SIGKILL');
  await eventually(() => expect(latest('stats').linkUp).toBe(false));
  await startEmulator(config);
  expect(await programs()).toMatchObject({ violations: 0, boardReboots: 2 });
  expect(await daemon.stop('SIGTERM')).toMatchObject({ status: 0, stdout: '' });
});

test('scheduling goes on without the broker, and the retained topics return with it', async () => {
  const port = await freePort();
  const config = writeConfig(serialLink(), `mqtt://127.0.0.1:${port}`);
  await startEmulator(config);
  const daemon = start('run', '--config', config);
  await daemon.printed(/no broker; scheduling goes on/);
  await daemon.printed(/driving the board/);
  for (let round = 0; round < 2; round++) {
    const { broker, url } = await startBroker(port);
    const { client, latest, state, programs } = await watch(url, 'demo');
    await client.publishAsync('heddle/demo/request/status', '{"id":1}', { retain: true });
    await state('online');
    expect((await programs()).mqttDroppedMessages).toBeGreaterThan(0);
    expect(latest('info').board.ports).toBe(16);
    client.end(true);
    await broker.stop();
  }
});

test('a killed daemon leaves its will, and the next ignores a retained request', async () => {
  const { url } = await startBroker();
  const config = writeConfig(serialLink(), url);
  const { client, seen, state } = await watch(url, 'demo');
  await client.publishAsync('heddle/demo/request/status', '{"id":1}', { retain: true, qos: 1 });
  await startEmulator(config);
  const daemon = start('run', '--config', config);
  await daemon.printed(/ignored a retained request/);
  await state('online');
  await daemon.stop('SIGKILL');
  await state('offline');
  expect(seen['response/status']).toBeUndefined();
});

test('a second daemon or emulator leaves the first alone', async () => {
  const { url } = await startBroker();
  const link = serialLink();
  const config = writeConfig(link, url);
  const { programs } = await watch(url, 'demo');
  await startEmulator(config);
  start('run', '--config', config);
  await programs();
  await start('run', '--config', writeConfig(link, url, { name: 'second' })).printed(
    /is held by another program/,
  );
  expect(await heddle('emulate', '--config', config)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('another emulator'),
  });
  expect((await programs()).boardReboots).toBe(0);
});

test('a board that is not the configured one is refused with exit 1', async () => {
  const { url } = await startBroker();
  const link = serialLink();
  await startEmulator(writeConfig(link, url));
  const { status, stderr } = await heddle(
    'run',
    '--config',
    writeConfig(link, url, { 'board.ports': 8, 'board.identity': 'lab-3' }),
  );
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('its identity is "emulator", not "lab-3"; its ports is 16, not 8'),
  ]);
});

test("the emulator never replaces a user's file, and removes its own link", async () => {
  const file = scratchFile('notes', 'precious');
  const config = 'board-configs/circuit-16.yaml';
  expect(await heddle('emulate', '--config', config, '--link', `serial:${file}`)).toMatchObject({
    status: 1,
  });
  expect(readFileSync(file, 'utf8')).toBe('precious');
  const emulator = start('emulate', '--config', config, '--link', `serial:${file}.tty`);
  await emulator.printed(/Emulating/);
  expect(existsSync(`${file}.tty`)).toBe(true);
  expect((await emulator.stop()).status).toBe(0);
  expect(existsSync(`${file}.tty`)).toBe(false);
});
