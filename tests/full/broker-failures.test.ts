import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LOGIN, startMosquitto } from '../support/mosquitto.js';
import { eventually } from '../support/processes.js';
import { startRig, talkTo } from '../support/rig.js';

/** A daemon's rig against mosquitto, over TLS and with a password. */
async function againstMosquitto() {
  const mosquitto = await startMosquitto();
  const { mqtt, caFile } = mosquitto;
  const rig = await startRig({ mqtt, 'commands.enabled': true, 'emulator.traffic.load': 0.1 });
  const listen = () => talkTo(mqtt.url, { ...LOGIN, ca: readFileSync(caFile) });
  const metric = async (name) =>
    Number(new RegExp(`^heddle_${name}{.*} (.*)`, 'm').exec((await rig.http('/metrics')).text)[1]);
  return { mosquitto, rig, listen, metric };
}

test('it schedules through a refused login and a dead broker, and then says everything again, once', async () => {
  const { mosquitto, rig, listen, metric } = await againstMosquitto();
  mosquitto.setPassword('changed');
  mosquitto.running.child.kill('SIGHUP');
  const daemon = rig.run();
  await daemon.printed(/Not authorized/);
  await eventually(() =>
    expect(mosquitto.running.output.stderr.match(/not authorised/g).length).toBeGreaterThan(1),
  );
  mosquitto.setPassword(LOGIN.password);
  mosquitto.running.child.kill('SIGHUP');
  const first = await listen();
  await first.programs();
  first.client.end(true);

  await mosquitto.running.stop('SIGKILL');
  const [programs, dropped] = [
    await metric('programs_run_total'),
    await metric('mqtt_dropped_messages_total'),
  ];
  await daemon.printed(/ECONNREFUSED/);
  expect(await metric('programs_run_total')).toBeGreaterThan(programs);
  expect(await metric('mqtt_dropped_messages_total')).toBeGreaterThan(dropped);
  const framesWhileAway = await metric('frames_total');
  await mosquitto.launch();
  const { seen, latest, state } = await listen();
  await eventually(() =>
    expect([latest('info').name, latest('alarms'), seen.stats.length > 0]).toEqual(['demo', [], true]),
  );
  expect(JSON.parse(seen.stats[0]).frames).toBeGreaterThanOrEqual(framesWhileAway);
  await state('online');
  const { stderr } = await daemon.stop('SIGTERM');
  await state('offline');
  expect(stderr.match(/Not authorized/g)).toHaveLength(1);
  expect(stderr).not.toContain(LOGIN.password);
});

test('a retained command does not act, a repeated one acts once, and a frozen subscriber harms nobody', async () => {
  const { rig, listen } = await againstMosquitto();
  const [{ client, send, programs, seen, state }, frozen] = [await listen(), await listen()];
  frozen.client.stream.unpipe().pause();
  await client.publishAsync('heddle/demo/request/pause', '{"id":"old"}', { retain: true, qos: 1 });
  const daemon = rig.run();
  await daemon.printed(/ignored a retained request/);
  await programs();
  expect(seen['response/pause']).toBeUndefined();
  await send('pause', { id: 1 });
  await send('resume', { id: 2 });
  expect(await send('pause', { id: 1 })).toMatchObject({ repeated: true });
  // Enough to fill the frozen subscriber's socket.
  for (let count = 0; count < 16; count++)
    await client.publishAsync('heddle/demo/filling', 'x'.repeat(2 ** 20), { qos: 1 });
  await programs();
  await daemon.stop('SIGKILL');
  await state('offline');
});

test('two daemons with one client id back off and name the cause, and both go on scheduling', async () => {
  const { mosquitto, rig, metric } = await againstMosquitto();
  const twin = await startRig({ mqtt: mosquitto.mqtt });
  const daemons = [rig.run(), twin.run()];
  await daemons[0].printed(/another daemon probably has the same name/);
  const seconds = mosquitto.running.output.stderr
    .match(/^\d+(?=: New client connected .* as heddle-demo)/gm)
    .map(Number);
  expect(seconds.length).toBeLessThan(10);
  expect(seconds.at(-1) - seconds[0]).toBeGreaterThanOrEqual(2);
  await eventually(async () => expect(await metric('programs_run_total')).toBeGreaterThan(25));
  await eventually(async () => expect((await twin.http('/healthz')).status).toBe(200));
});
