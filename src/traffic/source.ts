import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { Gunzip, Inflate } from 'fflate';
import { InputError, messageOf } from '../kernels/errors.js';
import { explainFileError, readAtMost } from './text-file.js';

/** Bytes that can be read in pieces, any number of times. Nothing stays open between two pieces. */
export interface Source {
  /** Known unless it is compressed. */
  readonly size: number | undefined;
  pieces(): Iterable<Buffer>;
}

export interface StoredSource extends Source {
  readonly size: number;
  bytesAt(position: number, length: number): Buffer;
}

const PIECE_BYTES = 2 ** 16;
/** A file up to this size is kept in memory, so a replay does not need it to stay. */
const HELD_BYTES = 2 ** 22;
const MOST_PIPED_BYTES = 2 ** 26;
/** Past its first `freeBytes`, a packed file may grow this many times. */
const PACKED = { ratio: 200, freeBytes: 2 ** 25, pieceBytes: 2 ** 12 };

export function openSource(path: string): Source {
  const stored = explained(() => store(path));
  return stored.bytesAt(0, 2).toString('hex') === '1f8b' ? gunzipped(stored) : stored;
}

export function sourceOf(bytes: Buffer): StoredSource {
  return storedSource(bytes.length, (position, length) => bytes.subarray(position, position + length));
}

export function mebibytes(bytes: number): string {
  return `${bytes / 2 ** 20} MiB`;
}

/** The same bytes, for a format that is limited in size. */
export function limited(source: Source, mostBytes: number, format: string): Source {
  const refuse = (): never => {
    throw new InputError(`it is over the limit of ${mebibytes(mostBytes)} for ${format}`);
  };
  if ((source.size ?? 0) > mostBytes) refuse();
  return {
    size: source.size,
    *pieces() {
      let total = 0;
      for (const piece of source.pieces()) yield (total += piece.length) > mostBytes ? refuse() : piece;
    },
  };
}

/** Hands out a source's bytes in the lengths asked for. */
export class ByteReader {
  private readonly pieces: Iterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);

  constructor(source: Source) {
    this.pieces = source.pieces()[Symbol.iterator]();
  }

  /** Fewer at the end. */
  take(length: number): Buffer {
    const parts = [this.rest];
    for (let have = this.rest.length; have < length;) {
      const next = this.pieces.next();
      if (next.done) break;
      parts.push(next.value);
      have += next.value.length;
    }
    const bytes = parts.length === 1 ? this.rest : Buffer.concat(parts);
    this.rest = bytes.subarray(length);
    return bytes.subarray(0, length);
  }
}

function explained<T>(act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new InputError(explainFileError(error));
  }
}

function store(path: string): StoredSource {
  const stats = statSync(path);
  if (!stats.isFile() || stats.size <= HELD_BYTES) {
    const bytes = readAtMost(path, MOST_PIPED_BYTES + 1);
    if (bytes.length > MOST_PIPED_BYTES)
      throw new Error(`it is over the limit of ${mebibytes(MOST_PIPED_BYTES)} for a pipe; save it as a file`);
    return sourceOf(bytes);
  }
  function bytesAt(position: number, length: number): Buffer {
    const file = openSync(path, 'r');
    try {
      const { size, mtimeMs } = fstatSync(file);
      if (size !== stats.size || mtimeMs !== stats.mtimeMs)
        throw new Error('it changed while it was being read');
      const piece = Buffer.allocUnsafe(length);
      return piece.subarray(0, readSync(file, piece, 0, length, position));
    } finally {
      closeSync(file);
    }
  }
  return storedSource(stats.size, (position, length) => explained(() => bytesAt(position, length)));
}

function storedSource(size: number, bytesAt: StoredSource['bytesAt']): StoredSource {
  return {
    size,
    bytesAt,
    *pieces() {
      for (let position = 0; position < size; position += PIECE_BYTES) yield bytesAt(position, PIECE_BYTES);
    },
  };
}

export function requireRatio(bytes: number, packedBytes: number, advice: string): void {
  if (bytes > Math.max(PACKED.freeBytes, PACKED.ratio * packedBytes))
    throw new InputError(`it unpacks to over ${PACKED.ratio} times its size, which is the limit${advice}`);
}

/** The same bytes, readable at any position. Those of a gzip file have to be held for that. */
export function seekable(source: Source): StoredSource {
  if ('bytesAt' in source) return source as StoredSource;
  return sourceOf(Buffer.concat([...limited(source, MOST_PIPED_BYTES, 'a gzipped zip archive').pieces()]));
}

/** Where one file lies in a zip archive, and what the archive's directory says of it. */
export interface Member {
  readonly start: number;
  readonly packedBytes: number;
  readonly size: number;
  readonly crc: number;
  readonly isDeflated: boolean;
}

/** It is unpacked in pieces, and never past its stated size. */
export function unzipped(archive: StoredSource, member: Member): Source {
  const { start, packedBytes, size } = member;
  const damaged = (cause: string): InputError => new InputError(`its zip data is damaged: ${cause}`);
  const step = member.isDeflated ? PACKED.pieceBytes : PIECE_BYTES;
  return {
    size,
    *pieces() {
      let [crc, total] = [0, 0];
      const unpacked: Uint8Array[] = [];
      const inflate = new Inflate((bytes) => unpacked.push(bytes));
      for (let at = 0; at < packedBytes; at += step) {
        const part = archive.bytesAt(start + at, Math.min(step, packedBytes - at));
        try {
          if (member.isDeflated) inflate.push(part, at + step >= packedBytes);
          else unpacked.push(part);
        } catch (error) {
          throw damaged(messageOf(error));
        }
        for (const bytes of unpacked.splice(0).filter(({ length }) => length > 0)) {
          if ((total += bytes.length) > size) throw damaged('it unpacks to more than its stated size');
          crc = crc32(bytes, crc);
          yield* sourceOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).pieces();
        }
      }
      if (crc !== member.crc) throw damaged('its checksum is wrong');
    },
  };
}

/** zlib cannot be fed piece by piece without a callback, so fflate inflates. It checks no CRC, so this does. */
function gunzipped(packed: StoredSource): Source {
  const damaged = (cause: string): InputError =>
    new InputError(`its gzip data is damaged or cut short: ${cause}`);
  if (packed.size < 18) throw damaged('it has no trailer');
  // The trailer gives the size, unless the file has several members or was cut short. Deflate gains at most 1,032.
  const claimed = packed.bytesAt(packed.size - 4, 4).readUInt32LE();
  if (claimed < 1032 * packed.size)
    requireRatio(claimed, packed.size, ', or it is cut short; unpack it first');
  return {
    size: undefined,
    *pieces() {
      let [crc, total, position] = [0, 0, 0];
      const inflated: Buffer[] = [];
      const endMember = (end: number): void => {
        if (packed.bytesAt(end - 8, 4).readUInt32LE() !== crc) throw new Error('its checksum is wrong');
        crc = 0;
      };
      const gunzip = new Gunzip((bytes) => {
        if (bytes.length === 0) return;
        crc = crc32(bytes, crc);
        total += bytes.length;
        inflated.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      });
      gunzip.onmember = endMember;
      for (const piece of packed.pieces()) {
        for (let at = 0; at < piece.length; at += PACKED.pieceBytes) {
          const part = piece.subarray(at, at + PACKED.pieceBytes);
          const isLast = (position += part.length) === packed.size;
          try {
            gunzip.push(part, isLast);
            if (isLast) endMember(position);
          } catch (error) {
            throw damaged(messageOf(error));
          }
          requireRatio(total, position, '; unpack it first');
          // A part that was mostly packed air comes out in pieces of the usual size.
          for (const bytes of inflated.splice(0)) yield* sourceOf(bytes).pieces();
        }
      }
    },
  };
}
