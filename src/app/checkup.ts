// What `heddle doctor` looks at. Nothing here changes a file, or touches a board whose daemon answers.
import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname } from 'node:path';
import { statePathOf } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { differencesFrom } from '../controller/controller.js';
import { Decider } from '../controller/decider.js';
import { StateFile } from '../controller/state-file.js';
import { messageOf, quote } from '../kernels/errors.js';
import { listen } from '../link/listen.js';
import { loginOptions, passwordOf, withoutSecrets, type BrokerLogin } from '../telemetry/broker-login.js';
import { Remote } from '../telemetry/remote.js';
import { DEFAULT_MQTT_PORT } from '../telemetry/topics.js';
import { configuredDialer } from './config-dial.js';
import type { DaemonStatus } from './daemon.js';
import { controlSettings, expectedBoard } from './from-config.js';
import { DEFAULT_HTTP_PORT } from './outlets.js';
import { probeBoard } from './probe-board.js';

interface Outcome {
  readonly result: 'ok' | 'warning' | 'failed' | 'skipped';
  readonly detail: string;
  readonly advice?: string | undefined;
}

export type Finding = Outcome & { readonly check: string };

const PATIENCE_MS = 2000;
const BROKER_ADVICE: [RegExp, string][] = [
  [/authori[sz]ed|password/i, "check mqtt.username and the password against the broker's"],
  [
    /certificate|altnames/i,
    "set mqtt.caFile to the authority that signed the broker's certificate, and use the name in it",
  ],
  [/SSL|TLS|ECONNRESET/, 'check that the port suits the scheme: mqtts:// is usually 8883, and mqtt:// 1883'],
  [/./, 'check mqtt.url, and that the broker is running'],
];
const BOARD_ADVICE: [RegExp, string][] = [
  [/held by/, 'stop that program, or use another port'],
  [
    /ECONNREFUSED|ENOTFOUND|did not open/,
    'check the address, and that the board or "heddle emulate" is running',
  ],
];

const ok = (detail: string): Outcome => ({ result: 'ok', detail });
const failed = (detail: string, advice?: string): Outcome => ({ result: 'failed', detail, advice });
const warning = (detail: string, advice: string): Outcome => ({ result: 'warning', detail, advice });

export async function checkup(path: string, config: Config, login: BrokerLogin): Promise<Finding[]> {
  const { mqtt, dashboard, link, name } = config;
  const findings: Finding[] = [];
  const note = (check: string, outcome: Outcome): boolean => (
    findings.push({ check, ...outcome }),
    outcome.result !== 'failed'
  );
  note('secrets', checkSecrets(config));
  note('state', checkState(statePathOf(path, config)));

  let unreachable: string | undefined;
  const running = await Remote.with(login, PATIENCE_MS, (remote) =>
    remote.ask(name, 'status').then(
      ({ data }) => data as DaemonStatus,
      () => undefined,
    ),
  ).catch((error: unknown) => void (unreachable = messageOf(error)));
  if (unreachable !== undefined && mqtt.url !== undefined)
    note('broker', failed(unreachable, adviceFor(unreachable, BROKER_ADVICE)));
  else if (running || mqtt.url !== undefined)
    note('broker', ok(`${withoutSecrets(login.url)} takes the login`));
  else
    note(
      'broker',
      await checkListener(
        'the embedded broker',
        mqtt.host,
        mqtt.port ?? DEFAULT_MQTT_PORT,
        'mqtt.port, or mqtt.url to use the broker that is there',
      ),
    );
  if (dashboard.enabled && !running)
    note(
      'dashboard',
      await checkListener('the page', dashboard.host, dashboard.port ?? DEFAULT_HTTP_PORT, 'dashboard.port'),
    );

  const canOpen = link.kind !== 'serial' || note('port', checkPort(link.path));
  if (running) note('board', judgeRunning(running));
  else
    note(
      'board',
      canOpen ? await checkBoard(config) : { result: 'skipped', detail: 'its port cannot be opened' },
    );
  return findings;
}

function adviceFor(problem: string, table: readonly [RegExp, string][]): string | undefined {
  return table.find(([pattern]) => pattern.test(problem))?.[1];
}

function checkSecrets({ mqtt, access }: Config): Outcome {
  try {
    loginOptions({ ...mqtt, url: '' });
    if (access) passwordOf(access);
  } catch (error) {
    return failed(messageOf(error), 'provide it to this command as you do to the daemon');
  }
  const open = [mqtt.passwordFile, access?.passwordFile].find(
    (file) => file !== undefined && statSync(file).mode & 0o004,
  );
  if (open !== undefined) return warning(`anybody on this machine can read ${open}`, `chmod o-r ${open}`);
  return ok((mqtt.passwordEnv ?? mqtt.passwordFile ?? access) ? 'all can be read' : 'none is needed');
}

function checkState(path: string): Outcome {
  try {
    const { state, damage } = new StateFile(path).peek();
    if (damage !== undefined)
      return warning(damage, 'the daemon will keep it aside; repeat any commands that should hold');
    if (state.paused) return warning('planning is paused, and stays so after a restart', 'heddle ctl resume');
  } catch (error) {
    return failed(messageOf(error));
  }
  let folder = dirname(path);
  while (!existsSync(folder)) folder = dirname(folder);
  if (isAllowed(folder, constants.W_OK)) return ok(`kept in ${path}`);
  return warning(
    `${folder} cannot be written, so commands would not outlive a restart`,
    'set state.file; the systemd unit has a folder of its own',
  );
}

async function checkListener(what: string, host: string, port: number, key: string): Promise<Outcome> {
  const server = createServer();
  try {
    await listen(server, what, host, port);
    return ok(`${what} can listen on ${host} port ${port}`);
  } catch (error) {
    return failed(messageOf(error), `set ${key}`);
  } finally {
    server.close();
  }
}

function checkPort(path: string): Outcome {
  let stats;
  try {
    stats = statSync(path);
  } catch {
    return failed(
      `${path} does not exist`,
      'plug the board in and look in /dev/serial/by-id/, or start "heddle emulate"',
    );
  }
  if (!stats.isCharacterDevice()) return failed(`${path} is not a serial port`, 'correct the link');
  if (!isAllowed(path, constants.R_OK | constants.W_OK)) {
    const isGroupsToUse = stats.gid !== 0 && (stats.mode & 0o060) === 0o060;
    const advice = isGroupsToUse
      ? `sudo usermod -aG ${groupName(stats.gid)} $USER, and log in again`
      : 'give it GROUP="dialout", MODE="0660" in a udev rule, and join that group';
    return failed(`no permission to open ${path}`, advice);
  }
  if (/^\/dev\/tty(USB|ACM)/.test(path))
    return warning(
      `${path} may get another number when it is plugged in again`,
      'use its name in /dev/serial/by-id/',
    );
  return ok(`${path} can be opened`);
}

async function checkBoard(config: Config): Promise<Outcome> {
  let board;
  try {
    board = await probeBoard(configuredDialer(config.link, config.serial));
  } catch (error) {
    return failed(messageOf(error), adviceFor(messageOf(error), BOARD_ADVICE));
  }
  const expected = expectedBoard(config);
  const differences = expected ? differencesFrom(expected, board) : [];
  if (differences.length > 0) {
    const advice = 'check the link, or take the board section from "heddle init --link"';
    return failed(`this is not the board in the configuration: ${differences.join('; ')}`, advice);
  }
  const decider = new Decider();
  const result = decider.commission(board, controlSettings(config));
  decider.close();
  if (result.kind === 'refused') return failed(result.reason);
  const { plannerFailure } = Object.values(result.info).find((info) => 'plannerFailure' in info) ?? {};
  if (plannerFailure) return failed(String(plannerFailure), 'try it with "heddle plan --algorithm"');
  const stages = Object.keys(result.info).join(', ');
  const proven = Object.values(result.info).flatMap(({ provenLoadPercent: percent }) =>
    typeof percent === 'number' ? `; a load of ${percent}% is proven` : [],
  );
  return ok(
    `${quote(board.identity)} runs ${quote(board.firmware)}, has ${board.geometry.ports} ports and sustains ${stages}${proven.join('')}`,
  );
}

function judgeRunning({ state, alarms }: DaemonStatus): Outcome {
  const detail = [
    `its daemon is running and ${state}`,
    ...alarms.map(({ id, message }) => `${id}: ${message}`),
  ].join('\n');
  if (alarms.some(({ id }) => id === 'link-down' || id === 'refused')) return failed(detail);
  return alarms.length > 0
    ? warning(detail, 'docs/operations.md says what to do about each alarm')
    : ok(detail);
}

function isAllowed(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

function groupName(id: number): string {
  const groups = existsSync('/etc/group') ? readFileSync('/etc/group', 'utf8') : '';
  return new RegExp(`^([^:]+):[^:]*:${id}:`, 'm').exec(groups)?.[1] ?? String(id);
}
