import { InputError } from '../kernels/errors.js';
import { looksLikeCoflow, readCoflow } from './formats/coflow.js';
import { readJson } from './formats/json.js';
import { readMatrixMarket } from './formats/matrix-market.js';
import { isNpy, readNpy } from './formats/npy.js';
import { readSndlibNative } from './formats/sndlib-native.js';
import { readTable } from './formats/table.js';
import { readXml } from './formats/xml.js';
import { SAMPLE_BYTES } from './lines.js';
import { ByteReader, openSource, sourceOf, type Source } from './source.js';
import { encodingOf } from './text-file.js';
import type { ReadOptions, Traffic, TrafficFile } from './traffic-file.js';

/** What people may bring that is not read, by its first bytes in hex. */
const UNREAD: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive, such as .xlsx or .npz; save the sheet as CSV, or the array as .npy'],
  [/^d0cf11e0/, 'an Excel workbook; save the sheet as CSV'],
  [/^(425a68|fd377a585a|28b52ffd|1f8b)/, 'compressed in some other way than by gzip once; unpack it first'],
];

/** The format is told from the content. Errors start with the path. */
export function readTrafficFile(path: string, options: ReadOptions = {}): TrafficFile {
  return named(path, () => recognise(openSource(path), options));
}

export function parseTraffic(name: string, text: string, options: ReadOptions = {}): TrafficFile {
  return named(name, () => recognise(sourceOf(Buffer.from(text)), options));
}

function named(name: string, read: () => Traffic): TrafficFile {
  function naming<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
    }
  }
  const traffic = naming(read);
  return { ...traffic, name, matrix: (record) => naming(() => traffic.matrix(record)) };
}

function recognise(source: Source, options: ReadOptions): Traffic {
  const start = new ByteReader(source).take(SAMPLE_BYTES);
  const unread = UNREAD.find(([magic]) => magic.test(start.toString('hex', 0, 8)));
  if (unread) throw new InputError(`it is ${unread[1]}`);
  const text = new TextDecoder(encodingOf(start)).decode(start).trimStart();
  if (looksLikeCoflow(text)) return readCoflow(source, options);
  if (options.window !== undefined) throw new InputError('--window is for coflow traces, and this is none');
  if (isNpy(start)) return readNpy(source, options);
  if (/^%%MatrixMarket/i.test(text)) return readMatrixMarket(source);
  if (/^\?SNDlib native/i.test(text)) return readSndlibNative(source);
  if (text.startsWith('<')) return readXml(source);
  // A title or a corner may be in brackets too.
  if (/^(\{\s*["}]|\[\s*([[\]{"\d-]|$))/.test(text)) return readJson(source, options);
  return readTable(source, options);
}
