import { InputError, quote } from '../../kernels/errors.js';
import { ByteReader, type Source } from '../source.js';
import { noted, quoteAll, whichArray, requireName, type ReadOptions, type Traffic } from '../traffic-file.js';
import { readHeader, readNpy } from './npy.js';
import type { Archive } from './zip.js';

const MOST_ARRAYS = 4096;
const USUAL_NAMES = /^(demands?|matrix|traffic|tm)$/i;

export function isNpz(archive: Archive): boolean {
  return archive.size > 0 && [...archive.keys()].every((path) => path.endsWith('.npy'));
}

/** The one square array, or the one that is named. An array of as many strings as it has ports gives their names. */
export function readNpz(archive: Archive, options: ReadOptions): Traffic {
  if (archive.size > MOST_ARRAYS)
    throw new InputError(`it has over ${MOST_ARRAYS} arrays, which is the limit; stack them into one`);
  const arrays = [...archive].map(([path, open]) => ({
    name: path.slice(0, -'.npy'.length),
    open,
    ...readHeader(new ByteReader(open())),
  }));
  const namesOf = (some: typeof arrays): string[] => some.map(({ name }) => name);
  if (['format', 'shape', 'data'].every((name) => namesOf(arrays).includes(name)))
    throw new InputError(
      'it is a sparse matrix of SciPy; save it with scipy.io.mmwrite, or its toarray() with numpy.save',
    );
  const tables = arrays.filter(({ shape }) => shape.length > 1);
  const square = tables.filter(({ shape }) => options.layout === 'series' || shape.at(-1) === shape.at(-2));
  const likely = [square, tables, arrays].find((some) => some.length > 0) ?? [];
  const chosen =
    options.array === undefined
      ? likely.find(({ name }) => likely.length === 1 || USUAL_NAMES.test(name))
      : arrays.find(({ name }) => name === options.array);
  if (!chosen) throw whichArray(namesOf(arrays), likely[0].name);
  const traffic = readNpy(chosen.open(), options);
  const labels = arrays.filter(
    ({ type, shape }) => /^<U\d{1,3}$/.test(type) && shape.join() === String(traffic.ports),
  );
  const others = namesOf(likely.filter((array) => array !== chosen));
  return noted(
    { ...traffic, format: 'npz', names: labels.length === 1 ? stringsOf(labels[0].open()) : undefined },
    options.array === undefined &&
      others.length > 0 &&
      `its array ${quote(chosen.name)} was read, and not ${quoteAll(others)}; --array picks another`,
  );
}

/** NumPy pads each string with zeros to one length, in four bytes a character. */
function stringsOf(source: Source): string[] {
  const bytes = new ByteReader(source);
  const { type, shape } = readHeader(bytes);
  return Array.from({ length: shape[0] }, () => {
    const text = bytes.take(4 * Number(type.slice(2)));
    const codes = Array.from({ length: text.length >> 2 }, (_, index) => text.readUInt32LE(4 * index));
    return requireName(String.fromCodePoint(...codes.filter((code) => code > 0 && code <= 0x10ffff)));
  });
}
