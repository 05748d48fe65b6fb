import { copyFileSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { configText } from '../../src/app/testing/configs.js';
import { routeTo } from '../../src/telemetry/broker-login.js';
import { InputError } from '../../src/kernels/errors.js';
import { Remote } from '../../src/telemetry/remote.js';
import { doctorOn, publishTo } from '../support/broker-checks.js';
import { makeCertificates } from '../support/certificates.js';
import { LOGIN, mosquittoWith, startMosquitto } from '../support/mosquitto.js';
import { eventually, freePort, heddle, scratchFile, start, watch } from '../support/processes.js';
import { startRig } from '../support/rig.js';

const logIn = (login) => Remote.with(login, 30_000, async () => 'in').catch((error) => error.message);

async function wantingCertificates() {
  const certificates = makeCertificates();
  const { port } = await mosquittoWith(...certificates.listener);
  return { ...certificates, url: `mqtts://127.0.0.1:${port}` };
}

test('the daemon, ctl and dashboard get in with a client certificate', async () => {
  const { url, loginAs } = await wantingCertificates();
  const { caFile, certFile, keyFile } = loginAs('client');
  const rig = await startRig({ mqtt: { url, caFile, certFile, keyFile } });
  rig.run();
  const flags = ['--broker', url, '--ca-file', caFile, '--cert-file', certFile, '--key-file', keyFile];
  const [page] = await start('dashboard', ...flags, '--http-port', 0).printed(/(?<=http):\S+/);
  const { client, programs } = await watch(`ws${page}mqtt`, 'demo');
  await client.subscribeAsync('heddle/demo/+');
  await programs(5);
  expect(await heddle('ctl', 'status', ...flags)).toMatchObject({ status: 0, stderr: '' });
  expect(await doctorOn({ url, ...loginAs('client') })).toMatch(/^ok/);
});

test('each fault of a certificate or its key is named', async () => {
  const { url, loginAs, path } = await wantingCertificates();
  const good = { url, ...loginAs('client') };
  for (const [change, cause] of [
    [{ keyFile: path('stranger.key') }, 'does not match the certificate'],
    [{ keyFile: path('encrypted.key') }, 'this key is encrypted'],
    [{ keyFile: path('missing.key') }, 'no such file'],
    [{ keyFile: path('.') }, 'it is a folder'],
    [{ keyFile: path('client.pem') }, 'holds no private key in PEM form'],
    [{ keyFile: undefined }, 'needs its key'],
    [{ certFile: undefined }, 'needs its certificate'],
    [{ certFile: path('client.der') }, 'holds no certificate in PEM form'],
    [{ caFile: path('ca.key') }, 'holds no certificate in PEM form'],
    [{ url: url.replace('mqtts', 'mqtt') }, 'needs TLS'],
  ]) {
    expect(() => routeTo({ ...good, ...change })).toThrow(cause);
    expect(() => routeTo({ ...good, ...change })).toThrow(InputError);
  }
  expect(await doctorOn({ url, caFile: good.caFile })).toMatch(/^failed: .*a client certificate/);
  expect(await doctorOn({ url, ...loginAs('stranger') })).toMatch(
    /^failed: .*refused? the client certificate/,
  );
  expect(await doctorOn({ url, ...loginAs('expired') })).toMatch(/^failed: .*expired.pem expired on/);
  expect(await doctorOn({ ...good, caFile: path('stranger.pem') })).toMatch(/not trusted.*mqtt.caFile/);
  const both = ['client.pem', 'client.key'].map((name) => readFileSync(path(name), 'utf8')).join('');
  expect(await logIn({ ...good, certFile: scratchFile('both.pem', both), keyFile: undefined })).toBe('in');
});

test('an expired certificate is logged, and its renewal needs no restart', async () => {
  const { url, loginAs, path } = await wantingCertificates();
  const { publisher, log } = publishTo({ url, ...loginAs('expired') });
  await eventually(() => expect(log()).toContain('expired on'));
  for (const kind of ['pem', 'key']) copyFileSync(path(`client.${kind}`), path(`expired.${kind}`));
  await eventually(() => expect(publisher.isConnected).toBe(true));
});

test('with a CA file and no TLS, every command says so, and the password is never sent', async () => {
  const { mqtt, urlOf, running } = await startMosquitto();
  const clear = { ...mqtt, url: urlOf('mqtt') };
  const config = scratchFile('c.yaml', configText('circuit-16.yaml', { mqtt: clear, 'dashboard.port': 0 }));
  const said = /:\/\/ has no TLS: Heddle does not connect, because the password would be sent in clear/;
  const login = ['--username', mqtt.username, '--password-file', mqtt.passwordFile];
  const flags = ['--broker', urlOf('ws'), '--ca-file', mqtt.caFile, ...login];
  await Promise.all([
    start('demo', '--config', config).printed(said),
    start('ctl', 'boards', ...flags).printed(said),
    start('dashboard', ...flags, '--http-port', 0).printed(said),
  ]);
  expect(await doctorOn(clear)).toMatch(/^failed: .*in clear/);
  expect(running.output.stderr + running.output.stdout).not.toContain('New c');
});

test('every form of URL gets in, or names what is wrong', async () => {
  const { mqtt, urlOf, caFile } = await startMosquitto();
  const { username, passwordFile } = mqtt;
  const [sixPort, closedPort] = [await freePort(), await freePort()];
  await mosquittoWith(`listener ${sixPort} ::1`);
  const named = (name) => urlOf('mqtt').replace('//', `//${name}@`);
  for (const [login, outcome] of [
    [{ url: `mqtt://[::1]:${sixPort}` }, /^in$/],
    [{ url: `${urlOf('mqtt').toUpperCase()}/a/path?x=%zz#y`, username, passwordFile }, /^in$/],
    [{ url: `${urlOf('ws')}/mqtt?token=a%20b`, username, passwordFile }, /^in$/],
    [{ url: named('%68eddle'), passwordFile }, /^in$/],
    [{ url: named(`heddle:${LOGIN.password}`) }, /^in$/],
    [{ url: named('heddle') }, /Not authorized/],
    [{ url: `ws://[::1]:${closedPort}` }, /ECONNREFUSED/],
    [{ url: urlOf('mqtts').replace('mqtts', 'mqtt') }, /may expect TLS|does not speak MQTT/],
    [{ url: urlOf('mqtt').replace('mqtt', 'mqtts'), caFile }, /not speak TLS/],
    [{ url: urlOf('mqtt').replace('mqtt', 'ws') }, /another scheme/],
  ])
    expect(await logIn(login), login.url).toMatch(outcome);
});

test('a login that cannot work ends every command in one line', async () => {
  const mqtt = { url: `mqtt://127.0.0.1:${await freePort()}`, passwordFile: scratchFile('password', 'x') };
  const config = scratchFile('c.yaml', configText('circuit-16.yaml', { mqtt, 'dashboard.port': 0 }));
  const cause = 'a password needs a user name, in mqtt.username or --username';
  for (const command of ['run', 'demo', 'dashboard', 'ctl status'])
    expect(await heddle(...command.split(' '), '--config', config)).toMatchObject({
      status: 2,
      stderr: `heddle: ${cause}\n`,
    });
  expect(await heddle('doctor', '--config', config)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(cause),
  });
});

test('doctor fails a broker and a page that are given one port', async () => {
  const port = await freePort();
  const config = scratchFile(
    'c.yaml',
    configText('circuit-16.yaml', { 'mqtt.port': port, 'dashboard.port': port }),
  );
  expect((await heddle('doctor', '--config', config)).stdout).toMatch(/failed +dashboard .*in use/);
});
