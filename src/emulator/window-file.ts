import {
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { UnmetError } from '../kernels/errors.js';
import { BOARD } from '../link/generated/registers.js';
import { Mapping } from '../link/window/mapping.js';
import { ALL_ONES } from '../link/window/registers.js';
import { explainFileError } from '../traffic/text-file.js';

/** Maps a plain file as the board's side of a window. It never writes over anything but an earlier window. */
export function createWindowFile(path: string, bytes: number): Mapping {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && (!existing.isFile() || realpathSync(path).startsWith('/sys/')))
    throw new UnmetError(`${path} is not a plain file; give the emulator a link such as pcie:heddle.window`);
  let descriptor;
  try {
    descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT, 0o600);
  } catch (error) {
    throw new UnmetError(`cannot make the window ${path}: ${explainFileError(error)}`);
  }
  try {
    const { size } = fstatSync(descriptor);
    const header = new Uint32Array(2);
    readSync(descriptor, header);
    const isWindow = [BOARD.blockType, ALL_ONES].includes(header[0]) && header[1] === BOARD.blockVersion;
    if (size > 0 && !isWindow) throw new UnmetError(`${path} exists and is not a window; it was left alone`);
    // Only ever longer, since a host may have it mapped.
    if (size < bytes) ftruncateSync(descriptor, bytes);
  } finally {
    closeSync(descriptor);
  }
  return new Mapping(path, 'board');
}
