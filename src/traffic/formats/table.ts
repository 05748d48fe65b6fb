import { InputError } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { streamed } from '../records.js';
import type { Source } from '../source.js';
import { fromMatrices, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';
import { openTable, type Row, type Separator, type Table } from './fields.js';
import { bodyOf, type Body } from './labels.js';
import { couldBeList, readList } from './list.js';
import { NumberReader } from './numbers.js';

const FORMATS: Record<Separator, string> = { ',': 'csv', ';': 'csv', '|': 'csv', '\t': 'tsv', ' ': 'text' };
/** The original Abilene files follow each measured value with four estimates of it. */
const ABILENE = { ports: 12, stride: 5, about: { format: 'abilene', unit: '100B', intervalSeconds: 300 } };

/** CSV or whitespace: one square matrix, a matrix on each line, or a list of flows. */
export function readTable(source: Source, options: ReadOptions): Traffic {
  const { layout, decimal } = options;
  const table = openTable(source, decimal === 'comma');
  if (table.head.length === 0) throw new InputError('it holds no matrix');
  const list = (layout ?? 'list') === 'list' ? readList(table, options) : undefined;
  if (list) return list;

  const body = bodyOf(table.head, !table.hasMore);
  const { rows, firstColumn } = body;
  const width = widthOf(body);
  const sample = rows.map(({ line, fields }) => ({
    line,
    fields: fields.slice(firstColumn, firstColumn + width),
  }));
  const numbers = new NumberReader(sample, table.separator, decimal);
  function valuesOf(row: Row, count = width, stride = 1): Float64Array {
    const end = firstColumn + width;
    const hasExtra = body.totalsColumn === undefined && row.fields.slice(end).some((field) => field !== '');
    if (row.fields.length < end || hasExtra) {
      throw new InputError(
        `line ${row.line} has ${row.fields.length - firstColumn} values, but line ${rows[0].line} has ${width}`,
      );
    }
    const values = new Float64Array(count);
    for (let index = 0; index < count; index++)
      values[index] = numbers.read(row, firstColumn + index * stride);
    return values;
  }

  const isSquare = width === rows.length && !table.hasMore;
  const isAbilene = width === ABILENE.ports ** 2 * ABILENE.stride;
  const side = isAbilene ? ABILENE.ports : Math.sqrt(width);
  // A short CSV that is not square is far likelier a mistake than a series.
  const looksLikeSeries =
    !isSquare &&
    side > 2 &&
    (!/[,;]/.test(table.separator) || width > 2 * rows.length + 32 || rows.length > 2 * width);
  if (Number.isInteger(side) && (layout ? layout === 'series' : looksLikeSeries)) {
    const ports = requirePorts(side);
    function* scan(): Generator<Float64Array> {
      for (const row of table.rowsFrom(rows[0].line))
        yield valuesOf(row, ports * ports, isAbilene ? ABILENE.stride : 1);
    }
    const series = streamed(scan, (values) => values);
    if (!layout && series.records === width)
      throw new InputError(
        `it has ${width} ports; the limit is ${MAX_PORTS}; if each line is a matrix, pass --layout series`,
      );
    return { format: 'series', ports, ...series, ...(isAbilene && ABILENE.about) };
  }

  requirePorts(table.hasMore ? width : Math.min(width, rows.length));
  const values = rows.map((row) => valuesOf(row));
  if (!isSquare || layout === 'series') throw new InputError(explainShape(table, rows.length, width, layout));
  const cells = new Float64Array(width * width);
  values.forEach((row, index) => {
    cells.set(row, index * width);
  });
  const notes = layout || firstColumn > 0 ? undefined : doubtsAbout(sample, values);
  return { ...fromMatrices(FORMATS[table.separator], width, [cells]), names: body.names, notes };
}

function widthOf({ rows, firstColumn, totalsColumn }: Body): number {
  let end = totalsColumn ?? rows[0].fields.length;
  const isEmpty = (column: number): boolean => rows.every(({ fields }) => !fields[column]);
  // Spreadsheets leave empty columns at the right. A series may end in its empty diagonal.
  const isWhole = (width: number): boolean =>
    width === rows.length || (width > 4 && Number.isInteger(Math.sqrt(width)) && !isEmpty(end - 2));
  while (end > firstColumn + 1 && isEmpty(end - 1) && !isWhole(end - firstColumn)) end--;
  return end - firstColumn;
}

function explainShape(
  { hasMore }: Table,
  rows: number,
  width: number,
  layout: ReadOptions['layout'],
): string {
  if (layout === 'series') return `its lines have ${width} values, which is not a square number`;
  const shape = `it has ${hasMore ? 'over ' : ''}${rows} rows of ${width} values, which is not a square matrix`;
  if (layout) return shape;
  if (width === 3) return `${shape}; if each line is source, destination and value, pass --layout list`;
  return width > 1 && Number.isInteger(Math.sqrt(width))
    ? `${shape}; if each line is a matrix, pass --layout series`
    : shape;
}

/** A square table is one matrix, but one that could well be something else says so. */
function doubtsAbout(rows: readonly Row[], values: readonly Float64Array[]): string[] | undefined {
  const side = Math.sqrt(rows.length);
  const isDiagonal = (column: number): boolean => column % (side + 1) === 0;
  const isSeriesLike = (row: Float64Array): boolean =>
    row.every((value, column) => !isDiagonal(column) || value === 0) && row.some(Boolean);
  const settle = 'it was read as one matrix; --layout settles whether each line is';
  if (couldBeList(rows)) return [`${settle} source, destination and value`];
  return Number.isInteger(side) && side > 2 && values.every(isSeriesLike)
    ? [`${settle} a matrix`]
    : undefined;
}
