import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { dirname, join } from 'node:path';
import { configText } from '../../src/app/testing/configs.js';
import {
  eventually,
  freePort,
  HEDDLE,
  heddle,
  scratchFile,
  start,
  startProgram,
  watch,
} from './processes.js';

/** An emulated board on a pty, and a configuration for it whose broker and page take free ports. */
export async function startRig(changes = {}, name = 'circuit-16.yaml') {
  const config = scratchFile('heddle.yaml');
  const folder = dirname(config);
  const [mqttPort, httpPort] = [await freePort(), await freePort()];
  const link = `serial:${join(folder, 'board.tty')}?baud=921600`;
  const rewrite = (more = {}) =>
    writeFileSync(
      config,
      configText(name, { link, 'mqtt.port': mqttPort, 'dashboard.port': httpPort, ...changes, ...more }),
    );
  rewrite();
  const emulator = start('emulate', '--config', config);
  await emulator.printed(/Emulating/);
  const broker = changes['mqtt.url'] ?? `mqtt://127.0.0.1:${mqttPort}`;
  const page = `http://127.0.0.1:${httpPort}`;
  return {
    config,
    folder,
    link,
    broker,
    page,
    emulator,
    rewrite,
    stateFile: join(folder, 'demo.state.json'),
    run: (env = {}, nodeOptions = []) =>
      startProgram(process.execPath, [...nodeOptions, HEDDLE, 'run', '--config', config], {
        env: { ...process.env, ...env },
      }),
    ctl: (...args) => heddle('ctl', ...args, '--config', config),
    http: (path, headers) => httpGet(page + path, headers),
    watch: (options) => talkTo(broker, options),
  };
}

/** Like `watch`, with a way to send a command and wait for its response. */
export async function talkTo(url, options) {
  const watching = await watch(url, 'demo', options);
  async function send(command, request) {
    const topic = `response/${command}`;
    watching.seen[topic] = [];
    await watching.client.publishAsync(`heddle/demo/request/${command}`, JSON.stringify(request));
    return eventually(() => JSON.parse(watching.seen[topic][0]));
  }
  return { ...watching, send, alarms: () => watching.latest('alarms')?.map(({ id }) => id) };
}

export async function httpGet(url, headers = {}) {
  const [response] = await once(get(url, { headers, agent: false }), 'response');
  return { status: response.statusCode, text: (await response.toArray()).join('') };
}
