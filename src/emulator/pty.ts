import { execFileSync } from 'node:child_process';
import {
  closeSync,
  constants,
  lstatSync,
  openSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { InputError, messageOf, UnmetError } from '../kernels/errors.js';

/** node-pty has `open`, but leaves it out of its types. */
interface PtyPair {
  readonly master: Readable;
  readonly slave: Readable;
  readonly fd: number;
  readonly ptsName: string;
}

/** This machine cannot make a pty. */
export class NoPtyError extends UnmetError {
  constructor(cause: string) {
    super(
      `the emulator cannot make a pty here, because ${cause}; give it a link such as tcp://127.0.0.1:7000`,
    );
  }
}

const MOST_UNSENT_BYTES = 2 ** 20;

/** The board's end of a pseudo-terminal. A host opens `path` as it would a serial port. */
export class Pty {
  readonly path: string;
  private readonly pair = openPair();
  private readonly keeper: number;
  private unsent: Uint8Array = new Uint8Array(0);

  /** With an `alias`, `path` is a symbolic link of that name. */
  constructor(alias: string | undefined, onBytes: (bytes: Uint8Array) => void) {
    const { master, slave, ptsName } = this.pair;
    // The pty dies when nothing holds its far end. Hold it without reading, which would steal the host's bytes.
    this.keeper = openSync(ptsName, constants.O_RDWR | constants.O_NOCTTY);
    slave.destroy();
    master.on('data', onBytes);
    this.path = ptsName;
    try {
      makeRaw(this.keeper);
      if (alias !== undefined) link(ptsName, alias);
    } catch (error) {
      this.close();
      throw error;
    }
    this.path = alias ?? ptsName;
  }

  get hasUnsentBytes(): boolean {
    return this.unsent.length > 0;
  }

  /** Never blocks. Like a UART's, the bytes are lost if nobody reads them for long enough. */
  write(bytes?: Uint8Array): void {
    if (bytes && this.unsent.length < MOST_UNSENT_BYTES) this.unsent = Buffer.concat([this.unsent, bytes]);
    try {
      if (this.hasUnsentBytes) this.unsent = this.unsent.subarray(writeSync(this.pair.fd, this.unsent));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    }
  }

  close(): void {
    if (this.path !== this.pair.ptsName) rmSync(this.path, { force: true });
    this.pair.master.destroy();
    closeSync(this.keeper);
  }
}

/** node-pty is loaded only here, because it has binaries for few systems. */
function openPair(): PtyPair {
  let nodePty;
  try {
    nodePty = createRequire(import.meta.url)('@lydell/node-pty') as {
      open(options: { encoding: null }): PtyPair;
    };
  } catch {
    throw new NoPtyError(`@lydell/node-pty has no binary installed for ${process.platform}-${process.arch}`);
  }
  try {
    return nodePty.open({ encoding: null });
  } catch (error) {
    throw new NoPtyError(`the system refuses (${messageOf(error)})`);
  }
}

function makeRaw(terminal: number): void {
  try {
    execFileSync('stty', ['raw', '-echo'], { stdio: [terminal, 'ignore', 'ignore'] });
  } catch {
    throw new NoPtyError('stty cannot be run');
  }
}

/** Replaces only a link that a dead emulator left: one whose pty is gone, or was made after it. */
function link(ptsName: string, alias: string): void {
  if (resolve(alias).startsWith('/dev/')) {
    throw new InputError(`${alias} is a device's name; give the emulator a link such as serial:heddle.tty`);
  }
  const existing = lstatSync(alias, { throwIfNoEntry: false });
  if (existing) {
    const isOurs = existing.isSymbolicLink() && /^\/dev\/(pts\/|ttys)\d+$/.test(readlinkSync(alias));
    if (!isOurs) throw new UnmetError(`${alias} exists and is not an emulator's link; it was left alone`);
    const target = statSync(alias, { throwIfNoEntry: false });
    if (target && readlinkSync(alias) !== ptsName && target.ctimeMs <= existing.mtimeMs) {
      throw new UnmetError(`another emulator is serving ${alias}`);
    }
    rmSync(alias);
  }
  try {
    symlinkSync(ptsName, alias);
  } catch (error) {
    throw new InputError(`cannot make the link ${alias}: ${messageOf(error)}`);
  }
}
