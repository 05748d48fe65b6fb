// Who has a port open, as far as Linux shows it: every process to root, and to anybody else their own and a lock's.
import { readdirSync, readFileSync, readlinkSync, statSync, type Stats } from 'node:fs';
import { printable } from '../../kernels/text.js';
import { deviceNumbers, isPty } from '../device.js';

export interface Holder {
  readonly pid: number;
  readonly name: string | undefined;
  /** It has the flock that Heddle takes. */
  readonly hasLock: boolean;
}

const MOST_NAMED = 4;

/** The other processes that have the port open. The program at the far end of a pty is the board, and is left out. */
export function holdersOf(path: string): Holder[] {
  const port = attempt(() => statSync(path));
  if (!port) return [];
  const locker = lockerOf(port);
  const pids = (attempt(() => readdirSync('/proc')) ?? []).filter((name) => /^\d+$/.test(name)).map(Number);
  return [...new Set(locker > 0 ? [locker, ...pids] : pids)]
    .filter((pid) => pid !== process.pid && (pid === locker || (hasOpen(pid, port) && !isGuard(pid))))
    .map((pid) => ({ pid, name: readProc(`${pid}/comm`)?.trim(), hasLock: pid === locker }));
}

export function nameHolders(holders: readonly Holder[]): string {
  const names = holders
    .slice(0, MOST_NAMED)
    .map(({ pid, name }) => `${name === undefined ? '' : `${printable(name)}, `}process ${pid}`);
  return [...names, ...(holders.length > MOST_NAMED ? [`${holders.length - MOST_NAMED} more`] : [])].join(
    '; ',
  );
}

function hasOpen(pid: number, port: Stats): boolean {
  const devices = (attempt(() => readdirSync(`/proc/${pid}/fd`)) ?? []).flatMap((descriptor) => {
    const link = `/proc/${pid}/fd/${descriptor}`;
    // Only devices are looked at, since a file on a dead network mount would hang this.
    const target = attempt(() => readlinkSync(link));
    return target?.startsWith('/dev/') ? [{ descriptor, stats: attempt(() => statSync(link)) }] : [];
  });
  // Each container numbers its ptys afresh, on a file system of its own.
  const isPort = (stats?: Stats): boolean =>
    stats?.isCharacterDevice() === true &&
    stats.rdev === port.rdev &&
    (!isPty(port) || stats.dev === port.dev);
  if (!devices.some(({ stats }) => isPort(stats))) return false;
  const farEnd = `tty-index:\t${deviceNumbers(port.rdev)[1]}\n`;
  return (
    !isPty(port) ||
    !devices.some(({ descriptor }) => readProc(`${pid}/fdinfo/${descriptor}`)?.includes(farEnd))
  );
}

function isGuard(pid: number): boolean {
  return readProc(`${pid}/cmdline`)?.includes('\0heddle-guard\0') ?? false;
}

/** Linux lists each lock with its process, and its file as major:minor:inode. */
function lockerOf({ dev, ino }: Stats): number {
  const device = deviceNumbers(dev).map((part) => part.toString(16).padStart(2, '0'));
  return Number(new RegExp(` (\\d+) ${device.join(':')}:${ino} `).exec(readProc('locks') ?? '')?.[1]);
}

function readProc(name: string): string | undefined {
  return attempt(() => readFileSync(`/proc/${name}`, 'utf8'));
}

/** Processes come and go, and most belong to others. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
