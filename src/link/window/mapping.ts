import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs';
import { getSystemErrorName } from 'node:util';
import { UnmetError } from '../../kernels/errors.js';
import { deviceNumbers } from '../device.js';
import { BOARD } from '../generated/registers.js';
import { loadAddon, type Addon, type Handle } from './addon.js';
import { Registers } from './registers.js';

const MOST_BYTES = 2 ** 30;
const ROLES = ['onlooker', 'host', 'board'] as const;

const DENIED = 'it takes root, or a udev rule that grants the file; a kernel in lockdown refuses every BAR';
const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'it does not exist',
  EISDIR: "it is a folder; name the device's resourceN file",
  EACCES: `permission is denied; ${DENIED}`,
  EPERM: `permission is denied; ${DENIED}`,
  EROFS: 'it is on a read-only file system',
  EAGAIN: 'it is held by another program',
  ENODEV: 'it is not memory that can be mapped',
  EINVAL: 'the kernel refuses: it is an I/O BAR, or a driver holds it',
};

/** A BAR's sysfs file, a UIO device or a plain file, mapped whole. Throws an UnmetError if it cannot be. */
export class Mapping extends Registers {
  readonly bytes: number;
  private readonly addon: Addon = loadAddon();
  private readonly handle: Handle;
  private isClosed = false;

  /** It can have one host and one board at a time, and any number of onlookers. */
  constructor(path: string, role: (typeof ROLES)[number]) {
    super();
    let descriptor;
    try {
      descriptor = openSync(path, 'r+');
      this.bytes = Math.min(MOST_BYTES, sizeOf(descriptor));
      if (this.bytes < BOARD.size)
        throw new Error(`it has ${this.bytes} bytes, too few for a board's window`);
      const mapped = this.addon.map(descriptor, this.bytes, ROLES.indexOf(role));
      if (typeof mapped === 'number')
        throw Object.assign(new Error(getSystemErrorName(mapped)), { code: getSystemErrorName(mapped) });
      this.handle = mapped;
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new UnmetError(`cannot map ${path}: ${CAUSES[code] ?? message}`);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  readInto(offset: number, words: Uint32Array): void {
    this.addon.read(this.handle, offset, words);
  }

  writeFrom(offset: number, words: Uint32Array): void {
    this.addon.write(this.handle, offset, words);
  }

  /** Calls `wake` soon, and again after any of these registers changes. They are polled on a thread of their own. */
  watch(offsets: readonly number[], intervalUs: number, wake: () => void): void {
    this.addon.watch(this.handle, Uint32Array.from(offsets), intervalUs, () => {
      if (!this.isClosed) wake();
    });
  }

  /** Asks for one more call of `wake`, more exactly than a timer could. */
  wakeAfter(delayUs: number): void {
    this.addon.wakeAfter(this.handle, delayUs);
  }

  close(): void {
    if (!this.isClosed) this.addon.unmap(this.handle);
    this.isClosed = true;
  }
}

/** Often enough to add little to a frame's round trips, and seldom enough to cost little. */
export function pollIntervalUs(frameNanoseconds: number): number {
  return Math.max(50, Math.min(1000, frameNanoseconds / 20_000));
}

/** A UIO device has no size of its own. Sysfs gives that of its first map. */
function sizeOf(descriptor: number): number {
  const status = fstatSync(descriptor);
  if (status.isFile()) return status.size;
  const [major, minor] = deviceNumbers(status.rdev);
  try {
    return Number(readFileSync(`/sys/dev/char/${major}:${minor}/maps/map0/size`, 'utf8'));
  } catch {
    throw new Error('it is neither a file nor a UIO device with memory');
  }
}
