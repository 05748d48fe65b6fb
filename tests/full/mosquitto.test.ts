import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { dirname } from 'node:path';
import { expect, test, vi } from 'vitest';
import { configText } from '../../src/app/testing/configs.js';
import {
  eventually,
  freePort,
  heddleJson,
  scratchFile,
  startDemo,
  startProgram,
  watch,
} from '../support/processes.js';

const LOGIN = { username: 'heddle', password: 'correct-horse' };
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

/** Debian's broker on loopback, with a password, on a plain, a TLS and a WebSocket port. */
async function startMosquitto() {
  const cwd = dirname(scratchFile('mosquitto.conf'));
  const ports = { mqtt: await freePort(), mqtts: await freePort(), ws: await freePort() };
  const certificate =
    '-x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', ['req', ...certificate.split(' '), '-keyout', 'key.pem', '-out', 'ca.pem'], {
    cwd,
    stdio: 'ignore',
  });
  execFileSync('mosquitto_passwd', ['-c', '-b', 'passwords', LOGIN.username, LOGIN.password], { cwd });
  const settings = [
    `user ${userInfo().username}`,
    'password_file passwords',
    `listener ${ports.mqtt} 127.0.0.1`,
    `listener ${ports.mqtts} 127.0.0.1`,
    'certfile ca.pem',
    'keyfile key.pem',
    `listener ${ports.ws} 127.0.0.1`,
    'socket_domain ipv4',
    'protocol websockets',
  ];
  writeFileSync(`${cwd}/mosquitto.conf`, `${settings.join('\n')}\n`);
  await startProgram('mosquitto', ['-c', 'mosquitto.conf'], { cwd, env }).printed(/running/);
  return { caFile: `${cwd}/ca.pem`, urlOf: (scheme) => `${scheme}://127.0.0.1:${ports[scheme]}` };
}

async function startAgainst(mqtt) {
  const config = scratchFile('c.yaml', configText('circuit-16.yaml', { mqtt }));
  return { config, demo: await startDemo('--config', config) };
}

test.each(['mqtt', 'mqtts', 'ws'])(
  'the daemon reports to mosquitto over %s, with a password',
  async (scheme) => {
    const { caFile, urlOf } = await startMosquitto();
    const { state, programs } = await watch(urlOf('mqtts'), 'demo', { ...LOGIN, ca: readFileSync(caFile) });
    vi.stubEnv('HEDDLE_TEST_PASSWORD', LOGIN.password);
    const { config, demo } = await startAgainst({
      url: urlOf(scheme),
      username: LOGIN.username,
      passwordEnv: 'HEDDLE_TEST_PASSWORD',
      caFile,
    });
    await state('online');
    await programs();
    expect((await heddleJson('ctl', 'status', '--config', config)).info.board.ports).toBe(16);
    await (await watch(`${demo.dashboard.replace('http', 'ws')}mqtt`, 'demo')).programs();
    await demo.stop(scheme === 'mqtt' ? 'SIGKILL' : 'SIGINT');
    await state('offline');
  },
);

test('a refused login is logged without the password, retried, and does not stop the scheduling', async () => {
  const { urlOf } = await startMosquitto();
  const { demo } = await startAgainst({ url: urlOf('mqtt').replace('//', '//heddle:wrong-horse@') });
  await demo.printed(/Not authorized/);
  const { programs, latest } = await watch(`${demo.dashboard.replace('http', 'ws')}mqtt`, 'demo');
  await programs();
  await eventually(() => expect(latest('stats').mqttDroppedMessages).toBeGreaterThan(0));
  const { status, stdout, stderr } = await demo.stop();
  expect([status, (stdout + stderr).includes('wrong-horse')]).toEqual([0, false]);
});
