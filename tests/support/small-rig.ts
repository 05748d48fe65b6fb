import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { eventually, freePort, scratchFile, start } from './processes.js';
import { httpGet } from './rig.js';

const BOARD = `{ports: 4, lineRate: 10Mbps, cell: 64B, frame: 100ms, speedup: 1.5, queue: 4MB,
  circuit: {reconfig: 100us, tableDepth: 64}}`;

/** A configuration for a 4-port switch whose frames are long enough for a busy machine. */
export async function smallConfig(link, more = '') {
  const config = scratchFile('heddle.yaml');
  const [mqttPort, httpPort] = [await freePort(), await freePort()];
  const folder = dirname(config);
  const address = link === 'pty' ? `serial:${join(folder, 'tty')}?baud=921600` : link;
  writeFileSync(
    config,
    `version: 1\nname: rig\nlink: ${address}\ncommands: {enabled: true}\nmqtt: {port: ${mqttPort}}\n` +
      `dashboard: {port: ${httpPort}}\nboard: ${BOARD}\n${more}`,
  );
  const health = () => httpGet(`http://127.0.0.1:${httpPort}/healthz`);
  const driving = () => eventually(async () => expect((await health()).status).toBe(200));
  return { config, folder, port: join(folder, 'tty'), health, driving };
}

/** The same, with its emulator running on a pty or a TCP port. */
export async function smallRig(kind, more) {
  const tcpPort = await freePort();
  const rig = await smallConfig(kind === 'tcp' ? `tcp://127.0.0.1:${tcpPort}` : kind, more);
  await start('emulate', '--config', rig.config).printed(/Emulating/);
  return { ...rig, tcpPort };
}

/** `doctor`'s findings by name, once `running` has ended. */
export async function findingsOf(running) {
  const { findings } = JSON.parse((await running.ended).stdout);
  return Object.fromEntries(findings.map((finding) => [finding.check, finding]));
}

export const doctor = (config, ...args) => findingsOf(start('doctor', '--json', '--config', config, ...args));
