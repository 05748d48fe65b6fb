// Tables and lists in JSON: nested mappings, records, and each way in which pandas writes a data frame.
import { InputError, quote } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { faultOf, noted, NUMBER, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';
import { endColumns } from './columns.js';
import { numberField, tableOf, type Row } from './fields.js';
import { placed } from './grid.js';
import { shapeOf } from './list-shape.js';
import { readList } from './list.js';
import { isPlaceholder } from './numbers.js';
import { readTable } from './table.js';
import { withoutTotals } from './totals.js';

export type Mapping = Readonly<Record<string, unknown>>;

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !isList(value);
}

const isPlain = (value: unknown): boolean => !isList(value) && !isMapping(value);

function fieldOf(value: unknown): string {
  return typeof value === 'string'
    ? value.trim()
    : typeof value === 'number'
      ? numberField(value)
      : quote(value);
}

/** Undefined if the mapping is no table. */
export function readFrame(data: Mapping, options: ReadOptions): Traffic | undefined {
  const { columns, index, data: rows, schema } = data;
  if (isMapping(schema) && isList(rows)) return readRecords(rows, options);
  if (isList(columns) && isList(rows) && rows.every(isList)) {
    const names = columns.map(fieldOf);
    if (isFlowHeader(names, rows[0])) return readFlows(names, rows, options);
    return fromGrid(isList(index) ? index.map(fieldOf) : undefined, names, rows, options);
  }

  const [outer, inner] = [Object.keys(data), Object.values(data)];
  const isFlat = (value: unknown): boolean =>
    !isPlain(value) && Object.values(value as Mapping).every(isPlain);
  if (outer.length === 0 || !inner.every(isFlat)) return undefined;
  const keys = [...new Set((inner as Mapping[]).flatMap((each) => Object.keys(each)))];
  const at = (each: unknown, key: string): unknown =>
    Object.hasOwn(each as Mapping, key) ? (each as Mapping)[key] : null;
  if (inner.every(isMapping) && isFlowHeader(keys, outer)) return readRecords(inner, options);
  if (isFlowHeader(outer, keys))
    return readFlows(
      outer,
      keys.map((key) => inner.map((each) => at(each, key))),
      options,
    );

  requirePorts(
    Math.max(outer.length, keys.length) - Number(Math.max(outer.length, keys.length) === MAX_PORTS + 1),
  );
  const traffic = inner.every(isList)
    ? fromGrid(outer, undefined, inner, options)
    : fromGrid(
        outer,
        keys,
        inner.map((each) => keys.map((key) => at(each, key))),
        options,
      );
  return noted(
    traffic,
    !options.orient &&
      'it was read by row, with the outer keys as sources; pandas nests by column, so for its to_json() or to_dict() pass --orient columns',
  );
}

/** Ports may be called "in" and "out" too, and then both sides have those names. */
function isFlowHeader(names: readonly string[], otherSide: readonly unknown[] = []): boolean {
  const ends = names.length > 2 ? endColumns(names) : undefined;
  return ends !== undefined && !ends.every((column) => otherSide.includes(names[column]));
}

/** Each is a flow, or a row of a matrix with its columns as keys. */
export function readRecords(records: readonly unknown[], options: ReadOptions): Traffic {
  const keys = new Set<string>();
  records.forEach((record, index) => {
    if (!isMapping(record))
      throw new InputError(`flow ${index} is ${quote(record)}, but the first is a mapping`);
    for (const key of Object.keys(record)) keys.add(key);
    if (keys.size > MAX_PORTS + 2) requirePorts(keys.size);
  });
  const names = [...keys];
  const valuesOf = (record: unknown, of: readonly string[]): unknown[] =>
    of.map((name) => (record as Mapping)[name]);
  if (isFlowHeader(names) || (options.column ?? options.sourceColumn) !== undefined)
    return readFlows(
      names,
      records.map((record) => valuesOf(record, names)),
      options,
    );
  const label = names.find(
    (name) => name === 'index' || records.every((record) => typeof (record as Mapping)[name] === 'string'),
  );
  const across = names.filter((name) => name !== label);
  const isTextual = across.some((name) =>
    records.every((record) => typeof (record as Mapping)[name] === 'string'),
  );
  if (
    isTextual ||
    records.length > MAX_PORTS + 1 ||
    (label === undefined && Math.abs(records.length - across.length) > 1)
  )
    throw new InputError(
      'expected each flow to have a source, a destination and a value; name their keys with --source-column, --destination-column and --column',
    );
  const down = label === undefined ? undefined : records.map((record) => fieldOf((record as Mapping)[label]));
  return fromGrid(
    down,
    across,
    records.map((record) => valuesOf(record, across)),
    options,
  );
}

/** An array of rows that has labels or a header in it, or is known to be a list. */
export function readRows(rows: readonly unknown[], options: ReadOptions): Traffic {
  const rowOf = (values: unknown, line: number): Row => ({
    line,
    fields: (isList(values) ? values : [values]).map(fieldOf),
  });
  return {
    ...readTable(
      tableOf('json', 'row', () => rows.map(rowOf)),
      options,
    ),
    format: 'json',
  };
}

function readFlows(names: readonly string[], flows: readonly unknown[][], options: ReadOptions): Traffic {
  const ends = endColumns(names) ?? [0, 1];
  const table = tableOf('json', 'flow', function* () {
    for (const [line, values] of flows.entries())
      yield {
        line,
        fields: values.map((value, column) =>
          value === undefined || value === null ? (ends.includes(column) ? '' : 'null') : fieldOf(value),
        ),
      };
  });
  return readList(table, shapeOf({ names, rows: table.head, ends }, options), options);
}

function fromGrid(
  down: readonly string[] | undefined,
  across: readonly string[] | undefined,
  rows: readonly unknown[][],
  options: ReadOptions,
): Traffic {
  const width = across?.length ?? rows[0].length;
  if (down && down.length !== rows.length)
    throw new InputError(`it has ${down.length} labels for ${rows.length} rows`);
  const isBlank = (value: unknown): boolean =>
    value === null ||
    value === undefined ||
    value === options.empty ||
    (typeof value === 'string' && (value === '' || isPlaceholder(value)));
  const values = rows.map((row, index) => {
    const where = `row ${down ? quote(down[index]) : index}`;
    if (row.length !== width)
      throw new InputError(`${where} has ${row.length} values, but there are ${width} columns`);
    return Float64Array.from(row, (given, column) => {
      if (isBlank(given)) return 0;
      const value = typeof given === 'string' && NUMBER.test(given) ? Number(given) : given;
      const fault = typeof value === 'number' ? faultOf(value) : 'is not a number';
      if (fault)
        throw new InputError(
          `${where}, column ${across ? quote(across[column]) : column}: ${quote(value)} ${fault}`,
        );
      return value as number;
    });
  });
  const { grid, notes } = withoutTotals(
    { values, down, across, isBlank: (row, column) => isBlank(rows[row][column]) },
    options.totals,
  );
  const traffic = placed('json', grid, options);
  if (!traffic)
    throw new InputError(`it has ${rows.length} rows of ${width} values, which is not a square matrix`);
  return noted(traffic, ...notes);
}
