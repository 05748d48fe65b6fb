import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { terminalCalls } from './system-calls.js';

/**
 * Opening a port raises DTR, and an edge on it resets many boards. `keep` leaves it raised on closing too, so only
 * the first opening has an edge. `low` lowers DTR and RTS at once. `reset` makes an edge at every opening.
 */
export type DtrPolicy = 'keep' | 'low' | 'reset';

const RESET_PULSE_MS = 100;

export async function applyDtrPolicy(
  policy: DtrPolicy,
  setLines: (areRaised: boolean) => Promise<void>,
): Promise<void> {
  if (policy === 'keep') return;
  await setLines(false);
  if (policy === 'low') return;
  await sleep(RESET_PULSE_MS);
  await setLines(true);
}

/** Clears HUPCL, with which Linux opens every real port. serialport's `hupcl: false` only refrains from setting it. */
export function keepDtrOnClosing(path: string, descriptor: number): void {
  if (terminalCalls()?.clearHangUp(descriptor)) return;
  // By name, because a descriptor that is handed over as standard input is made blocking.
  stty(process.platform === 'linux' ? '-F' : '-f', path, '-hupcl');
}

export function canKeepDtr(): boolean {
  return terminalCalls() !== undefined || stty('--version');
}

/** False if there is no such program. */
function stty(...args: string[]): boolean {
  return spawnSync('stty', args, { stdio: 'ignore', timeout: 2000 }).error === undefined;
}
