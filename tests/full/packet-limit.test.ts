import { expect, test } from 'vitest';
import { askDaemon } from '../../src/telemetry/remote.js';
import { doctorOn, publishTo } from '../support/broker-checks.js';
import { asVersion3, mosquittoWith } from '../support/mosquitto.js';
import { eventually, heddleJson, watch } from '../support/processes.js';
import { startRig } from '../support/rig.js';

const LARGE = { name: 'demo', names: Array.from({ length: 500 }, (_, port) => `rack-${port}`) };

test('under a limit that the broker states, state, stats and commands go on without one hang-up', async () => {
  const broker = await mosquittoWith('max_packet_size 1024');
  const rig = await startRig({ 'mqtt.url': broker.url, 'commands.enabled': true });
  const { seen, programs, send, latest } = await rig.watch();
  const daemon = rig.run();
  await daemon.printed(/left out frame, to stay within the broker's packet size limit of 1024/);
  expect(await programs(5)).toMatchObject({ shortened: true, cellsQueued: expect.any(Number) });
  expect(latest('info').name).toBe('demo');
  expect((await heddleJson('ctl', 'status', '--config', rig.config)).ports.inputs).toHaveLength(16);
  expect(await heddleJson('ctl', 'drain', 3, '--config', rig.config)).toEqual({ outOfService: [3] });
  expect(await send('status', { id: 1 })).toMatchObject({
    status: 'ok',
    shortened: true,
    data: { state: expect.any(String) },
  });
  expect(await doctorOn({ url: broker.url })).toMatch(/^warning: .*limit is 1024 bytes/);
  expect(seen.state.join()).not.toContain('offline');
  expect(broker.output.stderr).not.toContain('oversize');
});

test.each([
  ['max_packet_size 2048', '3.1.1'],
  ['message_size_limit 2048', '5'],
])('"%s" is learnt though MQTT %s does not state it', async (setting, version) => {
  const broker = await mosquittoWith(setting);
  const url = version === '5' ? broker.url : await asVersion3(broker);
  const { seen, latest, state } = await watch(broker.url, 'demo');
  const { log } = publishTo({ url }, { data: LARGE, topics: { info: LARGE, frame: LARGE } });
  await eventually(() => expect(latest('info')).toEqual({ shortened: true, name: 'demo' }));
  await state('online');
  const states = seen.state.length;
  expect(await askDaemon({ url }, 'demo', 'status', 30_000)).toEqual(LARGE);
  seen.stats = [];
  await eventually(() => expect(seen.stats.length).toBeGreaterThan(10));
  expect(seen.state).toHaveLength(states);
  expect(log()).toContain("over the broker's size limit");
  expect(log()).not.toContain('another daemon');
  expect(await doctorOn({ url })).toMatch(/^warning: .*size limit that it does not state/);
});

test('an answer at which the broker hangs up is sent again in parts', async () => {
  const url = await asVersion3(await mosquittoWith('max_packet_size 2048'));
  const { state } = await watch(url, 'demo', { protocolVersion: 4 });
  publishTo({ url }, { data: LARGE });
  await state('online');
  expect(await askDaemon({ url }, 'demo', 'status', 30_000)).toEqual(LARGE);
});

test('doctor finds a broker that drops large messages without a word, and maxPacketSize mends it', async () => {
  const url = await asVersion3(await mosquittoWith('message_size_limit 2048'));
  const { state } = await watch(url, 'demo');
  publishTo({ url }, { data: LARGE, mostPacketBytes: 2048 });
  await state('online');
  expect(await askDaemon({ url }, 'demo', 'status', 30_000)).toEqual(LARGE);
  expect(await doctorOn({ url })).toMatch(/^failed: .*mqtt.maxPacketSize/);
  expect(await doctorOn({ url, maxPacketSize: 2048 })).toMatch(/^ok/);
});

test("maxFrameSize turns frame off at the broker, and the daemon's own page still gets it", async () => {
  const { url } = await mosquittoWith();
  const rig = await startRig({ 'mqtt.url': url, 'mqtt.maxFrameSize': '0B' });
  const outside = await rig.watch();
  rig.run();
  const page = await watch(`${rig.page.replace('http', 'ws')}/mqtt`, 'demo');
  await eventually(() => expect(page.seen.frame.length).toBeGreaterThan(1));
  await outside.programs(5);
  expect(outside.seen.frame).toBeUndefined();
});
