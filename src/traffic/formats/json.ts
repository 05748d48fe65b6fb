// JSON, and the arrays and mappings that Python and MATLAB print.
import { InputError, quote } from '../../kernels/errors.js';
import { textPieces } from '../lines.js';
import { limited, type Source } from '../source.js';
import {
  faultOf,
  fromMatrices,
  noted,
  requirePorts,
  whichArray,
  requireName,
  type ReadOptions,
  type Traffic,
} from '../traffic-file.js';
import { isList, isMapping, readFrame, readRecords, readRows, type Mapping } from './frames.js';
import { MOST_NESTING, parseLiteral } from './literal.js';
import { unitOf } from './units.js';

export const MOST_JSON_BYTES = 2 ** 26;
const USUAL_KEYS = ['demand', 'matrix'];
const NAME_KEYS = ['names', 'labels', 'nodes', 'ports'];

export function readJson(source: Source, options: ReadOptions): Traffic {
  const text = [...textPieces(limited(source, MOST_JSON_BYTES, 'JSON and printed arrays'))].join('');
  requireShallow(text);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return { ...fromData(parseLiteral(text), options), format: 'array' };
  }
  // Of two equal keys JSON.parse keeps the last, and a port's row would be lost without a word.
  return fromData(
    isMapping(data) && !USUAL_KEYS.some((key) => isList(data[key])) ? parseLiteral(text) : data,
    options,
  );
}

function fromData(data: unknown, options: ReadOptions): Traffic {
  if (isMapping(data)) return fromMapping(data, options);
  if (!isList(data)) throw new InputError('expected an array of rows, or one under "demand"');
  if (options.array !== undefined)
    throw new InputError('--array names one of several arrays, and this file has only one');
  if (isMapping(data[0])) return readRecords(data, options);
  const isText = (value: unknown): boolean =>
    typeof value === 'string' && value !== '' && Number.isNaN(Number(value));
  if (options.layout === 'list' || (isList(data[0]) && data[0].some(isText))) return readRows(data, options);
  const isSeries = isList(data[0]) && isList(data[0][0]);
  const records = isSeries ? data : [data];
  const ports = requirePorts((records[0] as unknown[]).length);
  const matrices = records.map((rows, record) =>
    toMatrix(rows, ports, isSeries ? `matrix ${record}, ` : '', options),
  );
  return fromMatrices('json', ports, matrices);
}

/** A table by its keys, or else the traffic under one key, perhaps with names and a unit beside it. */
function fromMapping(data: Mapping, options: ReadOptions): Traffic {
  const keys = Object.keys(data);
  const usual =
    options.array ??
    USUAL_KEYS.find((key) => isList(data[key]) || (isMapping(data[key]) && isDeep(data[key])));
  const frame = usual === undefined ? readFrame(data, options) : undefined;
  if (frame) return frame;
  const tables = keys.filter((key) => isDeep(data[key]) && !(NAME_KEYS.includes(key) && keys.length > 1));
  if (usual === undefined ? tables.length !== 1 : !keys.includes(usual)) {
    if (tables.length === 0) throw new InputError('expected an array of rows, or one under "demand"');
    throw whichArray(tables, tables[0]);
  }
  const key = usual ?? tables[0];
  const traffic = fromData(data[key], { ...options, array: undefined });
  const isNames = (list: unknown): list is string[] =>
    isList(list) && list.length === traffic.ports && list.every((name) => typeof name === 'string');
  const names =
    traffic.names ??
    NAME_KEYS.map((each) => data[each])
      .find(isNames)
      ?.map(requireName);
  const stated = data.unit ?? data.units;
  const unit = traffic.unit ?? (typeof stated === 'string' ? unitOf(`(${stated})`) : undefined);
  return noted(
    { ...traffic, names, unit },
    usual === undefined && keys.length > 1 && `its traffic was read from ${quote(key)}`,
  );
}

/** Whether it holds lists or mappings. */
function isDeep(value: unknown): boolean {
  const first: unknown = isList(value) ? value[0] : isMapping(value) ? Object.values(value)[0] : undefined;
  return isList(first) || isMapping(first);
}

function toMatrix(rows: unknown, ports: number, where: string, { empty }: ReadOptions): Float64Array {
  if (!isList(rows) || rows.length !== ports)
    throw new InputError(`${where}expected ${ports} rows, like the first`);
  const cells = new Float64Array(ports * ports);
  const allowsNull =
    /^(null|nan|none)$/i.test(empty ?? '') ||
    rows.every((values, row) => isList(values) && values[row] === null);
  rows.forEach((values, row) => {
    if (!isList(values) || values.length !== ports) {
      const found = isList(values) ? `has ${values.length} values` : `is ${quote(values)}`;
      const hint =
        isList(values) && values.length === 3 && row === 0
          ? '; if each is source, destination and value, pass --layout list'
          : '';
      throw new InputError(
        `${where}row ${row} ${found}, but a square matrix of ${ports} rows needs ${ports} in each${hint}`,
      );
    }
    values.forEach((value, column) => {
      if (value === null ? allowsNull : value === empty) return;
      const fault = typeof value === 'number' ? faultOf(value) : 'is not a number';
      const hint = value === null ? '; if null, None and NaN mean no traffic, pass --empty null' : '';
      if (fault)
        throw new InputError(`${where}row ${row}, column ${column}: ${quote(value)} ${fault}${hint}`);
      cells[row * ports + column] = value as number;
    });
  });
  return cells;
}

function requireShallow(text: string): void {
  let [depth, isInString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') isInString = !isInString;
    else if (isInString) at += Number(mark === '\\');
    else if (mark === ']' || mark === '}') depth--;
    else if ((mark === '[' || mark === '{') && ++depth > MOST_NESTING)
      throw new InputError(`it is nested deeper than the limit of ${MOST_NESTING}`);
  }
}
