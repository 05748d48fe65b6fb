import { InputError } from '../kernels/errors.js';
import { looksLikeCoflow, readCoflow } from './formats/coflow.js';
import { looksDisplayed, readDisplayed } from './formats/displayed.js';
import { openTable } from './formats/fields.js';
import { looksLikeHtsim, readHtsim } from './formats/htsim.js';
import { readJson } from './formats/json.js';
import { looksLikeLiteral } from './formats/literal.js';
import { readMatrixMarket } from './formats/matrix-market.js';
import { isNpy, readNpy } from './formats/npy.js';
import { isNpz, readNpz } from './formats/npz.js';
import { readSndlibNative } from './formats/sndlib-native.js';
import { readTable } from './formats/table.js';
import { isXlsx, readXlsx } from './formats/xlsx.js';
import { readXml } from './formats/xml.js';
import { openArchive } from './formats/zip.js';
import { SAMPLE_BYTES } from './lines.js';
import { ByteReader, openSource, sourceOf, type Source } from './source.js';
import { encodingOf } from './text-file.js';
import type { ReadOptions, Traffic, TrafficFile } from './traffic-file.js';

const AS_SHEET = 'save the sheet as .xlsx or CSV';
const AS_ARRAY = 'save the array as .npy or CSV';

/** What people may bring that is not read, by its first bytes in hex. */
const UNREAD: [RegExp, string][] = [
  [/^d0cf11e0/, `an .xls workbook, or one with a password; ${AS_SHEET}, with no password`],
  [/^4d41544c414220(35|37)2e..204d41542d/, 'a MATLAB .mat file; save the matrix as CSV, with writematrix'],
  [
    /^50415231(15|00)|^4152524f573100/,
    'a Parquet or Arrow file; save the table as CSV, with to_csv in pandas',
  ],
  [/^89484446/, `an HDF5 file; ${AS_ARRAY}`],
  [/^800[2-5]/, `a Python pickle; ${AS_ARRAY}`],
  [
    /^(d4c3b2a1|a1b2c3d4|4d3cb2a1|0a0d0d0a.{8}4d3c2b1a)/,
    'a packet capture; save its sources, destinations and lengths as CSV, with tshark',
  ],
  [/^(425a68|fd377a585a|28b52ffd|1f8b)/, 'compressed in some other way than by gzip once; unpack it first'],
];

/** Zip archives that are not read, by a file in them. */
const UNREAD_ARCHIVES: [RegExp, string][] = [
  [/^content\.xml$/, `an OpenDocument file, such as .ods; ${AS_SHEET}`],
  [/^xl\/workbook\.bin$|\.iwa$/, `an .xlsb or Numbers workbook; ${AS_SHEET}`],
  [/data\.pkl$/, `a PyTorch file; ${AS_ARRAY}`],
];

/** The format is told from the content. Errors start with the path. */
export function readTrafficFile(path: string, options: ReadOptions = {}): TrafficFile {
  return named(path, () => read(openSource(path), options));
}

export function parseTraffic(name: string, text: string, options: ReadOptions = {}): TrafficFile {
  return named(name, () => read(sourceOf(Buffer.from(text)), options));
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

function read(source: Source, options: ReadOptions): Traffic {
  const traffic = recognise(source, options);
  const { format, intervalSeconds } = traffic;
  const { window, sheet, array, orient } = options;
  const hasWindows =
    /^(coflow|list|ns-3|json|array|xlsx)$/.test(format) && intervalSeconds === (window ?? 0) / 1e9;
  if (window !== undefined && !hasWindows)
    throw new InputError('--window is for coflow traces and lists with times, and this is neither');
  if (sheet !== undefined && format !== 'xlsx')
    throw new InputError('--sheet is for workbooks, and this is none');
  if (array !== undefined && !/^(npz|json|array)$/.test(format))
    throw new InputError('--array is for files that hold several arrays, and this is none');
  return orient === 'columns' ? transposed(traffic) : traffic;
}

function recognise(source: Source, options: ReadOptions): Traffic {
  const start = new ByteReader(source).take(SAMPLE_BYTES);
  const magic = start.toString('hex', 0, 16);
  const unread = UNREAD.find(([pattern]) => pattern.test(magic));
  if (unread) throw new InputError(`it is ${unread[1]}`);
  if (/^504b(0304|0506)/.test(magic)) return readArchive(source, options);
  if (isNpy(start)) return readNpy(source, options);
  const text = new TextDecoder(encodingOf(start)).decode(start).trimStart();
  if (looksLikeCoflow(text)) return readCoflow(source, options);
  if (/^%%MatrixMarket/i.test(text)) return readMatrixMarket(source);
  if (/^\?SNDlib native/i.test(text)) return readSndlibNative(source);
  if (text.startsWith('<')) return readXml(source);
  if (looksLikeHtsim(text)) return readHtsim(source, options);
  if (looksDisplayed(text)) return readDisplayed(source, options);
  if (looksLikeLiteral(text)) return readJson(source, options);
  return readTable(openTable(source, options.decimal === 'comma'), options);
}

function readArchive(source: Source, options: ReadOptions): Traffic {
  const archive = openArchive(source);
  if (isXlsx(archive)) return readXlsx(archive, options);
  if (isNpz(archive)) return readNpz(archive, options);
  const unread = UNREAD_ARCHIVES.find(([pattern]) => [...archive.keys()].some((path) => pattern.test(path)));
  throw new InputError(`it is ${unread?.[1] ?? 'a zip archive, but no .xlsx or .npz; unpack it first'}`);
}

function transposed(traffic: Traffic): Traffic {
  const { ports } = traffic;
  return {
    ...traffic,
    matrix: (record) =>
      traffic
        .matrix(record)
        .map((_, cell, cells) => cells[(cell % ports) * ports + Math.floor(cell / ports)]),
  };
}
