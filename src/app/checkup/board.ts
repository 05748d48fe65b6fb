import { constants, existsSync, readFileSync, statSync } from 'node:fs';
import type { Config } from '../../config/schema.js';
import { differencesFrom } from '../../controller/controller.js';
import { Decider } from '../../controller/decider.js';
import { messageOf, quote } from '../../kernels/errors.js';
import { configuredDialer } from '../config-dial.js';
import type { DaemonStatus } from '../daemon.js';
import { controlSettings, expectedBoard } from '../from-config.js';
import { probeBoard } from '../probe-board.js';
import { adviceFor, failed, isAllowed, ok, warning, type Finding, type Outcome } from './outcome.js';

const BOARD_ADVICE: [RegExp, string][] = [
  [/held by/, 'stop that program, or use another port'],
  [
    /ECONNREFUSED|ENOTFOUND|did not open/,
    'check the address, and that the board or "heddle emulate" is running',
  ],
];

/** The port and the board. `running` is the status of the board's daemon, if that answers. */
export async function checkLink(config: Config, running: DaemonStatus | undefined): Promise<Finding[]> {
  const port = config.link.kind === 'serial' ? [{ check: 'port', ...checkPort(config.link.path) }] : [];
  const unopened: Outcome = { result: 'skipped', detail: 'its port cannot be opened' };
  const canOpen = port.every(({ result }) => result !== 'failed');
  const board = running ? judgeRunning(running) : canOpen ? await checkBoard(config) : unopened;
  return [...port, { check: 'board', ...board }];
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

function groupName(id: number): string {
  const groups = existsSync('/etc/group') ? readFileSync('/etc/group', 'utf8') : '';
  return new RegExp(`^([^:]+):[^:]*:${id}:`, 'm').exec(groups)?.[1] ?? String(id);
}
