import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { dirname } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort, scratchFile, startProgram } from './processes.js';

export const LOGIN = { username: 'heddle', password: 'correct-horse' };
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

/** Debian's broker on loopback, with a password, on a plain, a TLS and a WebSocket port. */
export async function startMosquitto() {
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
  async function launch() {
    const running = startProgram('mosquitto', ['-c', 'mosquitto.conf'], { cwd, env });
    await running.printed(/running/);
    return running;
  }
  const setPassword = (password) =>
    execFileSync('mosquitto_passwd', ['-b', 'passwords', LOGIN.username, password], { cwd });
  const urlOf = (scheme) => `${scheme}://127.0.0.1:${ports[scheme]}`;
  const caFile = `${cwd}/ca.pem`;
  writeFileSync(`${cwd}/password`, LOGIN.password);
  return {
    running: await launch(),
    launch,
    setPassword,
    caFile,
    urlOf,
    /** A configuration's `mqtt`, over TLS. */
    mqtt: { url: urlOf('mqtts'), username: LOGIN.username, passwordFile: `${cwd}/password`, caFile },
  };
}

/** Debian's broker on one loopback port, open to anybody unless these lines of its configuration say otherwise. */
export async function mosquittoWith(...settings) {
  const port = await freePort();
  const lines = [
    `user ${userInfo().username}`,
    'allow_anonymous true',
    `listener ${port} 127.0.0.1`,
    ...settings,
  ];
  const config = scratchFile('mosquitto.conf', `${lines.join('\n')}\n`);
  const running = startProgram('mosquitto', ['-c', config], { env });
  await running.printed(/running/);
  return { ...running, port, url: `mqtt://127.0.0.1:${port}` };
}

export const accessList = (...lines) => `acl_file ${scratchFile('acl', `${lines.join('\n')}\n`)}`;

/** Makes a broker look like one from before MQTT 5, which states no limits and gives no reasons. Gives its URL. */
export async function asVersion3({ port }) {
  const server = createServer((near) => {
    near.on('error', () => undefined);
    near.once('data', (first) => {
      if (first[first.indexOf('MQTT') + 4] === 5) return void near.end(Buffer.of(0x20, 2, 0, 1));
      const far = connect(port, '127.0.0.1').on('error', () => near.destroy());
      far.write(first);
      near.pipe(far).pipe(near);
      near.on('close', () => far.end());
    });
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `mqtt://127.0.0.1:${server.address().port}`;
}
