import { InputError, messageOf, quote } from '../../kernels/errors.js';
import { faultOf, fromMatrices, requirePorts, type Traffic } from '../traffic-file.js';

export function looksLikeJson(text: string): boolean {
  return /^\s*[[{]/.test(text);
}

/** An array of rows, an array of such matrices, or an object with either under `demand` or `matrix`. */
export function parseJson(text: string): Traffic {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`it is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
  const { demand, matrix } = data as Record<string, unknown>;
  const list = demand ?? matrix ?? data;
  if (!isList(list)) throw new InputError('expected an array of rows, or one under "demand"');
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

function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}
