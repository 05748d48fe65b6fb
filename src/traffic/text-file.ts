import { closeSync, openSync, readSync, existsSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../kernels/errors.js';

const FILE_ERRORS: Record<string, string | undefined> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

export function explainFileError(error: unknown): string {
  return FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

/** Reads any text file that users save, with line ends turned into \n. Errors start with the path. */
export function readTextFile(path: string, mostBytes: number): string {
  let bytes;
  try {
    bytes = readAtMost(path, mostBytes + 1);
  } catch (error) {
    throw new InputError(`${path}: ${explainFileError(error)}`);
  }
  if (bytes.length > mostBytes)
    throw new InputError(`${path}: it is over the limit of ${mostBytes / 2 ** 20} MiB`);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw new InputError(`${path}: it is not a text file`);
  return text.replace(/\r\n?/g, '\n');
}

/** In pieces, because a pipe has no size to ask for. */
export function readAtMost(path: string, mostBytes: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const pieces: Buffer[] = [];
    const scratch = Buffer.allocUnsafe(2 ** 16);
    for (let total = 0, length = 1; length > 0 && total < mostBytes; total += length) {
      length = readSync(file, scratch);
      pieces.push(Buffer.from(scratch.subarray(0, length)));
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(file);
  }
}

/** Goes by a byte-order mark, by the zero bytes of UTF-16, or by whether the start of a file is UTF-8. */
export function encodingOf(start: Buffer): string {
  const pair = start.length < 2 ? -1 : start.readUInt16BE(0);
  if (pair === 0xfffe || (pair > 0 && start[1] === 0)) return 'utf-16le';
  if (pair === 0xfeff || (pair > 0 && start[0] === 0)) return 'utf-16be';
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(start, { stream: true });
    return 'utf-8';
  } catch {
    // Numbers are the same in every legacy code page.
    return 'windows-1252';
  }
}

/** Throws an InputError unless the path is that of a plain file. */
export function requireFile(path: string): string {
  if (!existsSync(path) || !statSync(path).isFile()) throw new InputError(`there is no file ${path}`);
  return path;
}
