import {
  copyFileSync,
  constants,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
} from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { parseProblem } from '../contract/problem.js';
import { InputError } from '../kernels/errors.js';
import { explainFileError } from '../traffic/text-file.js';

const STATE_VERSION = 1;
const MOST_STATE_BYTES = 2 ** 26;

export const MOUNTED_ALONE = 'the file is mounted on its own, so it cannot be replaced';
export const MOUNT_ADVICE = 'mount its folder instead';

const stateSchema = z.object({
  version: z.literal(STATE_VERSION),
  paused: z.boolean(),
  stages: z.record(z.string(), z.unknown()),
  /** The latest commands that changed something, oldest first, so that none acts again after a restart. */
  requests: z.array(
    z.object({ id: z.union([z.string(), z.number()]), digest: z.string(), data: z.unknown().optional() }),
  ),
});

export type SavedState = Omit<z.output<typeof stateSchema>, 'version'>;

export const NO_STATE: SavedState = { paused: false, stages: {}, requests: [] };

/** What commands have changed, on disk. At every moment the file holds the old state or the new, whole. */
export class StateFile {
  private lastWrite: Promise<unknown> = Promise.resolve();
  /** The file holds something unused, of which there is no copy yet. */
  private owesCopy = false;

  constructor(readonly path: string) {}

  /** Reads it and changes nothing. One from a later Heddle is refused. */
  peek(): { state: SavedState; damage?: string } {
    const text = this.read();
    if (text === undefined) return { state: NO_STATE };
    let data: unknown;
    try {
      data = JSON.parse(text);
      return { state: parseProblem(stateSchema, data) };
    } catch {
      const version = (data as { version?: unknown } | null | undefined)?.version;
      if (typeof version === 'number' && version > STATE_VERSION) {
        throw new InputError(
          `${this.path} has version ${version} and this Heddle reads ${STATE_VERSION}; update Heddle, or move the file away`,
        );
      }
      return { state: NO_STATE, damage: `${this.path} is ${text.trim() === '' ? 'empty' : 'garbled'}` };
    }
  }

  /** A damaged file never stops a start. It is kept aside, or else left where it is, and `problem` says which. */
  load(): { state: SavedState; problem?: string } {
    const { state, damage } = this.peek();
    if (damage === undefined) return { state };
    const kept = this.moveAside() ?? this.keepAside();
    const fate =
      kept === undefined ? 'it cannot be moved or copied, so it is left there' : `it is kept as ${kept}`;
    const advice = this.isMountPoint() ? `. Also, ${MOUNTED_ALONE}; ${MOUNT_ADVICE}` : '';
    return { state, problem: `${damage}; ${fate}, and the configuration alone applies${advice}` };
  }

  /** Copies the file to a name that is not taken, unless an earlier start has, and returns the copy's name. */
  keepAside(): string | undefined {
    try {
      const content = readFileSync(this.path);
      const name = this.keptName((taken) => statSync(taken).isFile() && readFileSync(taken).equals(content));
      if (!existsSync(name)) copyFileSync(this.path, name, constants.COPYFILE_EXCL);
      this.owesCopy = false;
      return name;
    } catch {
      this.owesCopy = true;
      return undefined;
    }
  }

  /** As after `docker run -v file:file`. Nothing can be renamed over such a file. */
  isMountPoint(): boolean {
    try {
      const escaped = realpathSync(this.path).replace(
        /[ \t\n\\]/g,
        (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
      );
      const mounts = readFileSync('/proc/self/mountinfo', 'utf8').split('\n');
      return statSync(this.path).isFile() && mounts.some((line) => line.split(' ')[4] === escaped);
    } catch {
      return false;
    }
  }

  /** Why a save has failed, with the remedy where that is not plain. */
  explain(error: unknown): string {
    return this.isMountPoint() ? `${MOUNTED_ALONE}; ${MOUNT_ADVICE}` : explainFileError(error);
  }

  /** Writes in turn, and asks for the state only when its turn comes, so an older one never lands last. */
  save(current: () => SavedState): Promise<void> {
    const write = this.lastWrite.then(() => this.write(current()));
    this.lastWrite = write.catch(() => undefined);
    return write;
  }

  /** Unlike a copy, this needs no room on the disk. */
  private moveAside(): string | undefined {
    try {
      const name = this.keptName(() => false);
      renameSync(this.path, name);
      return name;
    } catch {
      return undefined;
    }
  }

  /** The first that is free, or is taken by a file that will do. */
  private keptName(willDo: (taken: string) => boolean): string {
    for (let number = 1; ; number++) {
      const name = `${this.path}.kept-${number}`;
      if (!existsSync(name) || willDo(name)) return name;
    }
  }

  private read(): string | undefined {
    try {
      const stats = statSync(this.path, { throwIfNoEntry: false });
      // Docker makes a folder when it is told to mount a file that does not exist.
      if (stats?.isDirectory()) throw new Error('it is a folder; set state.file to a file inside it');
      if (stats && (!stats.isFile() || stats.size > MOST_STATE_BYTES)) throw new Error('it is no state file');
      return stats && readFileSync(this.path, 'utf8');
    } catch (error) {
      throw new InputError(`cannot read ${this.path}: ${explainFileError(error)}`);
    }
  }

  private async write(state: SavedState): Promise<void> {
    const [folder, aside] = [dirname(this.path), `${this.path}.new`];
    const text = `${JSON.stringify({ version: STATE_VERSION, ...state })}\n`;
    await mkdir(folder, { recursive: true });
    if (this.owesCopy) this.keepAside();
    try {
      await writeThrough(aside, text);
      await rename(aside, this.path);
    } catch (error) {
      await rm(aside, { force: true }).catch(() => undefined);
      throw error;
    }
    this.owesCopy = false;
    // The new name is safe from a power cut only once its folder is on the disk too.
    await writeThrough(folder);
  }
}

async function writeThrough(path: string, text?: string): Promise<void> {
  const file = await open(path, text === undefined ? 'r' : 'w');
  try {
    if (text !== undefined) await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}
