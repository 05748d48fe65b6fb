import { InputError, messageOf, quote } from '../../kernels/errors.js';
import { textPieces } from '../lines.js';
import { limited, type Source } from '../source.js';
import { faultOf, fromMatrices, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';
import { Flows, listColumns, portName } from './flows.js';

export const MOST_JSON_BYTES = 2 ** 26;
const MOST_NESTING = 32;

/** An array of rows, of such matrices or of flows; or an object with one of those under `demand` or `matrix`. */
export function readJson(source: Source, options: ReadOptions): Traffic {
  const text = [...textPieces(limited(source, MOST_JSON_BYTES, 'JSON'))].join('');
  requireShallow(text);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`it is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
  const { demand, matrix } = data as Record<string, unknown>;
  const list = demand ?? matrix ?? data;
  if (!isList(list)) throw new InputError('expected an array of rows, or one under "demand"');
  if (options.layout === 'list' || (typeof list[0] === 'object' && list[0] && !isList(list[0])))
    return fromFlows(list, options);
  const isSeries = isList(list[0]) && isList(list[0][0]);
  const records = isSeries ? list : [list];
  const ports = requirePorts((records[0] as unknown[]).length);
  const matrices = records.map((rows, record) => toMatrix(rows, ports, isSeries ? `matrix ${record}, ` : ''));
  return fromMatrices('json', ports, matrices);
}

function toMatrix(rows: unknown, ports: number, where: string): Float64Array {
  if (!isList(rows) || rows.length !== ports)
    throw new InputError(`${where}expected ${ports} rows, like the first`);
  const cells = new Float64Array(ports * ports);
  rows.forEach((values, row) => {
    if (!isList(values) || values.length !== ports) {
      const found = isList(values) ? `has ${values.length} values` : `is ${quote(values)}`;
      throw new InputError(
        `${where}row ${row} ${found}, but a square matrix of ${ports} rows needs ${ports} in each`,
      );
    }
    values.forEach((value, column) => {
      const fault = typeof value === 'number' ? faultOf(value) : 'is not a number';
      if (fault) throw new InputError(`${where}row ${row}, column ${column}: ${quote(value)} ${fault}`);
      cells[row * ports + column] = value as number;
    });
  });
  return cells;
}

/** Each is {source, destination, value}, under any names that a list's header may have, or those three in a row. */
function fromFlows(list: readonly unknown[], options: ReadOptions): Traffic {
  const keys = Object.keys(list[0] ?? {});
  const columns = isList(list[0]) ? [0, 1, 2] : listColumns(keys);
  if (!columns) throw new InputError('expected each flow to have a source, a destination and a value');
  const flows = new Flows();
  list.forEach((flow, index) => {
    const where = `flow ${index}`;
    const [source, destination, value] = columns.map(
      (column) => (flow as Record<string, unknown> | null)?.[keys[column]],
    );
    const nameOf = (port: unknown): string =>
      portName(typeof port === 'string' || typeof port === 'number' ? String(port) : '', where);
    const fault = typeof value === 'number' ? faultOf(value) : 'is not a number';
    if (fault) throw new InputError(`${where}: ${quote(value)} ${fault}`);
    flows.add(nameOf(source), nameOf(destination), value as number);
  });
  return flows.asList('json', options);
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

function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}
