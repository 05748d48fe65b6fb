import { InputError } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import type { ReadOptions, Traffic } from '../traffic-file.js';
import { isLabel, isTotal, type Row, type Table } from './fields.js';
import { Flows, listColumns, portName } from './flows.js';
import { NumberReader } from './numbers.js';

/** Titles and a header take no more. */
const MOST_HEADINGS = 16;

interface ListShape {
  readonly header?: Row | undefined;
  readonly rows: Row[];
  readonly columns: readonly [source: number, destination: number, value: number];
}

/** Source, destination and value on each line. Undefined if the table is not such a list. */
export function readList(table: Table, options: ReadOptions): Traffic | undefined {
  const shape = namedShape(table.head) ?? bareShape(table.head, options.layout === 'list');
  if (!shape) return undefined;
  const { header, rows, columns } = shape;
  const [source, destination, value] = columns;
  const values = rows.map(({ line, fields }) => ({ line, fields: fields.slice(value, value + 1) }));
  const numbers = new NumberReader(values, table.separator, options.decimal);
  const [least, most] = [Math.max(...columns) + 1, header ? widthOf(header) : 3];
  const flows = new Flows();
  for (const row of table.rowsFrom(rows.at(0)?.line ?? Infinity)) {
    const { line, fields } = row;
    if (isTotal(fields[0]) && !(fields[source] && fields[destination])) continue;
    if (fields.length < least || widthOf(row) > most)
      throw new InputError(`line ${line} has ${fields.length} values, but this list has ${most} columns`);
    const where = `line ${line}`;
    flows.add(
      portName(fields[source], where),
      portName(fields[destination], where),
      numbers.read(row, value),
    );
  }
  const traffic = flows.asList('list', options);
  if (most === 3) return traffic;
  const note = `only its columns ${columns.map((column) => column + 1).join(', ')} are read, and the lines of one pair add up`;
  return { ...traffic, notes: [...(traffic.notes ?? []), note] };
}

/** Whether rows could be flows between a few numbered ports. */
export function couldBeList(rows: readonly Row[]): boolean {
  const pairs = rows.map(({ fields }) => fields.slice(0, 2));
  const isFlow = ([from, to]: string[]): boolean => /^[0-3]$/.test(from) && /^[0-3]$/.test(to) && from !== to;
  return rows.every((row) => widthOf(row) === 3) && pairs.every(isFlow);
}

function widthOf({ fields }: Row): number {
  return fields.findLastIndex((field) => field !== '') + 1;
}

function namedShape(head: readonly Row[]): ListShape | undefined {
  for (const [index, header] of head.slice(0, MOST_HEADINGS).entries()) {
    const columns = listColumns(header.fields);
    const rows = head.slice(index + 1);
    // The ports of a matrix may be called "in" and "out" too, and then they label its rows as well.
    const labelsRows = columns && rows.some(({ fields }) => fields[0] === header.fields[columns[1]]);
    if (columns && !labelsRows) return { header, rows, columns };
  }
  return undefined;
}

/** Three columns are a list if they hold names, or if they are longer than a matrix and their numbers look like ports. */
function bareShape(head: readonly Row[], isSure: boolean): ListShape | undefined {
  const isHeading = (row: Row): boolean =>
    isLabel(row.fields[0]) &&
    (row.fields.length < 3 || widthOf(row) < 2 || isLabel(row.fields[widthOf(row) - 1]) || widthOf(row) > 3);
  const first = head.findIndex((row) => !isHeading(row));
  const rows = head.slice(Math.max(0, first));
  const shape = { rows, columns: [0, 1, 2] } as const;
  if (isSure) return shape;
  if (first < 0 || !rows.every((row) => row.fields.length >= 3 && widthOf(row) <= 3)) return undefined;
  const ports = rows.flatMap(({ fields }) => fields.slice(0, 2));
  if (ports.every(isLabel)) return shape;
  // A matrix whose last columns are empty has as many fields as rows.
  if (rows.length === rows[0].fields.length) return undefined;
  if (rows.length === 4 && rows[0].fields.slice(0, 3).join() === '0,1,2')
    throw new InputError(
      `line ${rows[0].line} could be a header or a flow; pass --layout matrix or --layout list`,
    );
  const isNumbered = ports.every((port) => port !== '' && Number.isInteger(Number(port)));
  const numbers = new Set(ports.map(Number));
  const isDense =
    numbers.size < ports.length && (rows.length > MAX_PORTS || Math.max(...numbers) < 2 * numbers.size);
  return rows.length > 3 && isNumbered && isDense ? shape : undefined;
}
