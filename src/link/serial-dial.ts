import { existsSync, readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { SerialPort } from 'serialport';
import type { Dial } from './byte-stream.js';

/**
 * Opening a port raises DTR, and an edge on it resets many boards. `keep` leaves it raised on closing too, so only
 * the first opening has an edge. `low` lowers DTR and RTS at once. `reset` makes an edge at every opening.
 */
export type DtrPolicy = 'keep' | 'low' | 'reset';

const RESET_PULSE_MS = 100;

/** Must run on the main thread: serialport in a worker takes the process down. */
export function serialDialer(path: string, baudRate: number, dtr: DtrPolicy = 'keep'): Dial {
  return (events) => {
    let isWanted = true;
    const port = new SerialPort({ path, baudRate, hupcl: false }, (error) => {
      if (error) events.closed(explainOpenFailure(path, error.message));
      else if (isWanted) void begin();
      else port.close();
    });
    async function begin(): Promise<void> {
      try {
        await applyPolicy(port, dtr);
      } catch {
        events.closed(`${path} has no DTR line to set; use "serial.dtr: keep"`);
        return;
      }
      if (isWanted) events.opened();
    }
    port.on('data', (bytes: Buffer) => {
      events.received(bytes);
    });
    port.on('error', (error: Error) => {
      events.closed(`${path}: ${error.message}`);
    });
    port.on('close', () => {
      events.closed(`${path} was closed or unplugged`);
    });
    return {
      write: (bytes) => void port.write(bytes),
      close() {
        isWanted = false;
        if (port.isOpen) port.close();
      },
    };
  };
}

async function applyPolicy(port: SerialPort, policy: DtrPolicy): Promise<void> {
  if (policy === 'keep') return;
  const setLines = promisify(port.set.bind(port));
  await setLines({ dtr: false, rts: false });
  if (policy === 'low') return;
  await sleep(RESET_PULSE_MS);
  await setLines({ dtr: true, rts: true });
}

function explainOpenFailure(path: string, message: string): string {
  if (/lock port|resource busy/.test(message)) return `${path} is held by another program${holderOf(path)}`;
  if (message.includes('No such file')) return `${path} does not exist`;
  if (message.includes('Permission denied'))
    return `no permission to open ${path}; join the group that owns it`;
  return `cannot open ${path}: ${message}`;
}

/** Linux lists each lock with its process, and its file as major:minor:inode. */
function holderOf(path: string): string {
  try {
    const { dev, ino } = statSync(path);
    const device = [(dev >> 8) & 0xfff, (dev & 0xff) | ((dev >> 12) & 0xfff00)];
    const file = `${device.map((part) => part.toString(16).padStart(2, '0')).join(':')}:${ino}`;
    const pid = new RegExp(` (\\d+) ${file} `).exec(readFileSync('/proc/locks', 'utf8'))?.[1];
    if (pid === undefined) return '';
    const name = `/proc/${pid}/comm`;
    return existsSync(name) ? `: ${readFileSync(name, 'utf8').trim()}, process ${pid}` : `: process ${pid}`;
  } catch {
    return '';
  }
}
