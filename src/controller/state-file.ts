import { copyFileSync, constants, readFileSync, rmSync, statSync } from 'node:fs';
import { mkdir, open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { parseProblem } from '../contract/problem.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { explainFileError } from '../traffic/text-file.js';

const STATE_VERSION = 1;
const MOST_STATE_BYTES = 2 ** 26;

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

  /** A damaged file is kept aside, and `problem` says so. */
  load(): { state: SavedState; problem?: string } {
    const { state, damage } = this.peek();
    if (damage === undefined) return { state };
    const kept = this.keepAside();
    if (kept === undefined) throw new UnmetError(`${damage}, and no copy of it can be made; move it away`);
    rmSync(this.path);
    return { state, problem: `${damage}; it is kept as ${kept}, and the configuration alone applies` };
  }

  /** Copies the file to a name that is not taken, and returns that name. */
  keepAside(): string | undefined {
    for (let number = 1; ; number++) {
      const name = `${this.path}.kept-${number}`;
      try {
        copyFileSync(this.path, name, constants.COPYFILE_EXCL);
        return name;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') return undefined;
      }
    }
  }

  /** Writes in turn, and asks for the state only when its turn comes, so an older one never lands last. */
  save(current: () => SavedState): Promise<void> {
    const write = this.lastWrite.then(() => this.write(current()));
    this.lastWrite = write.catch(() => undefined);
    return write;
  }

  private read(): string | undefined {
    try {
      const stats = statSync(this.path, { throwIfNoEntry: false });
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
    await writeThrough(aside, text);
    await rename(aside, this.path);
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
