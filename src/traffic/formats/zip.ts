// The directory of a zip archive. fflate's own reader needs the whole archive in memory, and trusts its stated sizes.
import { InputError, quote } from '../../kernels/errors.js';
import { requireRatio, seekable, unzipped, type Source, type StoredSource } from '../source.js';

/** Opens each file of an archive, by its path there. */
export type Archive = ReadonlyMap<string, () => Source>;

const END = Buffer.from('PK\x05\x06', 'latin1');
const SIGNATURES = { entry: 0x02014b50, header: 0x04034b50, longLocator: 0x07064b50 };
const BYTES = {
  end: 22,
  entry: 46,
  header: 30,
  longLocator: 20,
  longEnd: 56,
  mostComment: 2 ** 16,
  mostDirectory: 2 ** 22,
};
/** In place of a size or a position that needs 64 bits. */
const LONG = 0xffffffff;

const damaged = (): InputError =>
  new InputError(
    'it is a zip archive that is damaged or cut short; copy it again, or save the sheet as CSV or the array as .npy',
  );

export function openArchive(source: Source): Archive {
  const stored = seekable(source);
  try {
    return entriesOf(stored, directoryOf(stored));
  } catch (error) {
    throw error instanceof RangeError ? damaged() : error;
  }
}

function directoryOf(stored: StoredSource): Buffer {
  const tailStart = Math.max(0, stored.size - BYTES.mostComment - BYTES.end - BYTES.longLocator);
  const tail = stored.bytesAt(tailStart, stored.size - tailStart);
  const end = tail.lastIndexOf(END);
  if (end < 0) throw damaged();
  let [length, start] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (end >= BYTES.longLocator && tail.readUInt32LE(end - BYTES.longLocator) === SIGNATURES.longLocator) {
    const long = stored.bytesAt(Number(tail.readBigUInt64LE(end - 12)), BYTES.longEnd);
    [length, start] = [Number(long.readBigUInt64LE(40)), Number(long.readBigUInt64LE(48))];
  }
  if (start + length > stored.size) throw damaged();
  if (length > BYTES.mostDirectory) throw new InputError('its zip directory is over the limit of 4 MiB');
  return stored.bytesAt(start, length);
}

function entriesOf(stored: StoredSource, directory: Buffer): Archive {
  const entries = new Map<string, () => Source>();
  let unpackedBytes = 0;
  for (let at = 0; at < directory.length;) {
    const entry = directory.subarray(at);
    if (entry.readUInt32LE(0) !== SIGNATURES.entry) throw damaged();
    const [flags, method, nameLength, extraLength, commentLength] = [8, 10, 28, 30, 32].map((place) =>
      entry.readUInt16LE(place),
    );
    const name = entry.toString('utf8', BYTES.entry, BYTES.entry + nameLength).replaceAll('\\', '/');
    const longs = longFieldsOf(entry.subarray(BYTES.entry + nameLength).subarray(0, extraLength));
    const [size, packedBytes, position] = [24, 20, 42]
      .map((place) => entry.readUInt32LE(place))
      .map((value) => (value === LONG ? (longs.shift() ?? value) : value));
    requireRatio((unpackedBytes += size), stored.size, '; save it as CSV or .npy');
    entries.set(name, () => {
      if (flags & 1) throw new InputError('it is protected by a password; save it without one');
      if (method !== 0 && method !== 8)
        throw new InputError(`${quote(name)} is packed by some other method than deflate; save it again`);
      const header =
        position + packedBytes > stored.size ? Buffer.alloc(0) : stored.bytesAt(position, BYTES.header);
      if (header.length < BYTES.header || header.readUInt32LE(0) !== SIGNATURES.header) throw damaged();
      const start = position + BYTES.header + header.readUInt16LE(26) + header.readUInt16LE(28);
      return unzipped(stored, {
        start,
        packedBytes,
        size,
        crc: entry.readUInt32LE(16),
        isDeflated: method === 8,
      });
    });
    at += BYTES.entry + nameLength + extraLength + commentLength;
  }
  return entries;
}

/** The 64-bit values in an entry's extra fields. */
function longFieldsOf(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    return Array.from({ length: Math.min(3, extra.readUInt16LE(at + 2) >> 3) }, (_, index) =>
      Number(extra.readBigUInt64LE(at + 4 + 8 * index)),
    );
  }
  return [];
}
