// An FTDI adapter holds received bytes until its USB packet is full or its latency timer ends, by default after 16 ms.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deviceNumbers } from '../device.js';

export const BEST_LATENCY_MS = 1;
export const LATENCY_UDEV_RULE = `ACTION=="add", SUBSYSTEM=="usb-serial", DRIVER=="ftdi_sio", ATTR{latency_timer}="${BEST_LATENCY_MS}"`;

/** Undefined for a port that has no such timer. */
export function latencyTimerMs(port: string, sysfs = '/sys'): number | undefined {
  try {
    const milliseconds = parseInt(readFileSync(timerFile(port, sysfs), 'utf8'));
    return Number.isNaN(milliseconds) ? undefined : milliseconds;
  } catch {
    return undefined;
  }
}

/**
 * Tries the timer's file, which takes root or a udev rule, and then the driver's low-latency flag, which anybody who
 * has the port open may set. If both fail the link still works, and `doctor` tells of it.
 */
export async function shortenLatencyTimer(
  port: string,
  setLowLatencyFlag: () => Promise<void>,
  sysfs = '/sys',
): Promise<void> {
  if ((latencyTimerMs(port, sysfs) ?? 0) <= BEST_LATENCY_MS) return;
  try {
    writeFileSync(timerFile(port, sysfs), `${BEST_LATENCY_MS}\n`);
  } catch {
    await setLowLatencyFlag().catch(() => undefined);
  }
}

/** By the device's numbers, which hold under any name that udev or a container gives it. */
function timerFile(port: string, sysfs: string): string {
  return join(sysfs, 'dev/char', deviceNumbers(statSync(port).rdev).join(':'), 'device/latency_timer');
}
