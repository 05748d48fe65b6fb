// Finds the native addon, and builds it the first time that a window is used. Nothing else needs a compiler.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, UnmetError } from '../../kernels/errors.js';

export type Handle = object;

/** firmware-bridge/window/addon.c describes these. */
export interface Addon {
  map(descriptor: number, bytes: number, role: number): Handle | number;
  read(window: Handle, offset: number, words: Uint32Array): void;
  write(window: Handle, offset: number, words: Uint32Array): void;
  watch(window: Handle, offsets: Uint32Array, intervalUs: number, wake: () => void): void;
  wakeAfter(window: Handle, delayUs: number): void;
  unmap(window: Handle): void;
}

const PACKAGE = fileURLToPath(new URL('../../../', import.meta.url));
const SOURCE = join(PACKAGE, 'firmware-bridge/window/addon.c');

let loaded: Addon | undefined;

export function loadAddon(): Addon {
  return (loaded ??= createRequire(import.meta.url)(buildAddon()) as Addon);
}

/** Returns its path, which is named after its source so that an upgrade never loads an old one. */
export function buildAddon(): string {
  const digest = createHash('sha256').update(readFileSync(SOURCE)).digest('hex').slice(0, 12);
  const path = join(PACKAGE, `build/window-${process.arch}-${digest}.node`);
  if (existsSync(path)) return path;
  try {
    compile(path);
  } catch (error) {
    throw new UnmetError(
      `a pcie: link needs a small addon, which could not be built: ${messageOf(error)}. ` +
        `Run "heddle window build" once, with a C compiler, as a user who may write to ${PACKAGE}`,
    );
  }
  return path;
}

function compile(path: string): void {
  const headers = join(dirname(process.execPath), '../include/node');
  if (process.platform !== 'linux') throw new Error('it is for Linux alone');
  if (!existsSync(join(headers, 'node_api.h'))) throw new Error(`Node's headers are not in ${headers}`);
  mkdirSync(dirname(path), { recursive: true });
  // Another process may be building it too.
  const aside = `${path}.${process.pid}`;
  const compiler = process.env.CC ?? 'cc';
  const flags = ['-O2', '-Wall', '-Wextra', '-shared', '-fPIC', '-pthread', '-isystem', headers];
  const { error, status, stderr } = spawnSync(compiler, [...flags, SOURCE, '-o', aside], {
    encoding: 'utf8',
  });
  if (error) throw new Error(`the compiler ${compiler} cannot be run`);
  if (status !== 0) throw new Error(stderr.trim().split('\n')[0]);
  renameSync(aside, path);
}
