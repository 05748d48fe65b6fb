import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf } from '../kernels/errors.js';

const FILE_ERRORS: Record<string, string | undefined> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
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
  const text = decodeText(bytes);
  if (text.includes('\0')) throw new InputError(`${path}: it is not a text file`);
  return text.replace(/\r\n?/g, '\n');
}

/** In pieces, because a pipe has no size to ask for. */
function readAtMost(path: string, mostBytes: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const pieces: Buffer[] = [];
    for (let total = 0, length = 1; length > 0 && total < mostBytes; total += length) {
      const piece = Buffer.allocUnsafe(2 ** 16);
      length = readSync(file, piece);
      pieces.push(piece.subarray(0, length));
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(file);
  }
}

function decodeText(bytes: Buffer): string {
  const start = bytes.length < 2 ? -1 : bytes.readUInt16BE(0);
  if (start === 0xfffe || (start > 0 && bytes[1] === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (start === 0xfeff || (start > 0 && bytes[0] === 0)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Numbers are the same in every legacy code page, and labels are not kept.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
