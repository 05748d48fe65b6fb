import { constants, existsSync, readFileSync, statSync } from 'node:fs';
import { holdersOf, nameHolders } from '../../link/serial/holders.js';
import { BEST_LATENCY_MS, LATENCY_UDEV_RULE, latencyTimerMs } from '../../link/serial/latency-timer.js';
import { canKeepDtr } from '../../link/serial/modem-lines.js';
import { terminalCalls } from '../../link/serial/system-calls.js';
import { failed, isAllowed, ok, warning, type Outcome } from './outcome.js';

const INSTALL_KOFFI = 'on Linux, install Heddle again with its optional dependencies, which include koffi';

/** `isDriven` says that the board's own daemon is running, and so may hold the port's lock. */
export function checkPort(path: string, isDriven: boolean): Outcome {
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
  const others = holdersOf(path).filter(({ hasLock }) => !(isDriven && hasLock));
  if (others.length > 0)
    return warning(
      `${path} is open in another program: ${nameHolders(others)}`,
      'stop that program, or use another port',
    );
  if (!canKeepDtr())
    return warning(
      `closing ${path} will lower DTR, which resets some boards`,
      `install stty; or, ${INSTALL_KOFFI}`,
    );
  if (!terminalCalls()) return warning(`other programs cannot be kept from opening ${path}`, INSTALL_KOFFI);
  if (/^\/dev\/tty(USB|ACM)/.test(path))
    return warning(
      `${path} may get another number when it is plugged in again`,
      'use its name in /dev/serial/by-id/',
    );
  return ok(`${path} exists, and this user may open it`);
}

/** Only for an adapter that has a latency timer. Ask after the port has been opened, which shortens it where it can. */
export function checkAdapter(path: string, sysfs?: string): Outcome | undefined {
  const milliseconds = latencyTimerMs(path, sysfs);
  if (milliseconds === undefined) return undefined;
  if (milliseconds <= BEST_LATENCY_MS) return ok(`its latency timer is ${milliseconds} ms`);
  return warning(
    `it holds the board's bytes for up to ${milliseconds} ms, and Heddle has not been able to set its latency timer to ${BEST_LATENCY_MS} ms`,
    `put ${LATENCY_UDEV_RULE} in /etc/udev/rules.d/99-heddle.rules, and plug it in again`,
  );
}

function groupName(id: number): string {
  const groups = existsSync('/etc/group') ? readFileSync('/etc/group', 'utf8') : '';
  return new RegExp(`^([^:]+):[^:]*:${id}:`, 'm').exec(groups)?.[1] ?? String(id);
}
