// Tells what a table is, and reads it if it is one matrix.
import { InputError, quote } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { noted, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';
import { isDestinationWord, isTimeName, wordsOfName } from './columns.js';
import { readCounted } from './counted.js';
import { filledWidth, isLabel, type Row, type Table } from './fields.js';
import { placed, sharedLabels, type Grid } from './grid.js';
import { bodyOf, type Body } from './labels.js';
import { couldBeList, listShapeOf } from './list-shape.js';
import { readList } from './list.js';
import { ELIDED, isElision, isPlaceholder, isSureLabel, NumberReader } from './numbers.js';
import { withoutRemarks } from './remarks.js';
import { couldBeSeries, looksLikeSeries, pairsOf, readSeries, type ValuesOf } from './series.js';
import { isTime } from './times.js';
import { withoutTotals } from './totals.js';
import { unitOf, unitOfTitle } from './units.js';

/** One square matrix, a matrix on each line, or a list of flows. */
export function readTable(given: Table, options: ReadOptions): Traffic {
  if (given.head.length === 0) throw new InputError('it holds no matrix');
  const elided = given.head.find(({ fields }) => fields.length < 64 && fields.some(isElision));
  if (elided) throw new InputError(`${given.noun} ${elided.line}: ${ELIDED}`);
  const { table, note } = withoutRemarks(withoutMargin(given));
  const counted = readCounted(table, options, readTable);
  if (counted) return counted;
  const shape = listShapeOf(table, options);
  if (shape) return readList(table, shape, options);

  const found = bodyOf(table, options.labels);
  const width = widthOf(found);
  const across = found.across && Array.from({ length: width }, (_, column) => found.across?.[column] ?? '');
  const body = { ...found, across };
  const traffic = readValues(table, body, width, options);
  return noted({ ...traffic, unit: traffic.unit ?? statedUnit(table, body) }, body.note, note);
}

function readValues(table: Table, body: Body, width: number, options: ReadOptions): Traffic {
  const { rows, firstColumn, across } = body;
  const { layout } = options;
  const down = firstColumn > 0 ? rows.map(({ fields }) => fields[0]) : undefined;
  const sample = rows.map(({ line, fields }) => ({
    line,
    fields: fields.slice(firstColumn, firstColumn + width),
  }));
  // Between labels, or all down the diagonal, a word such as NaN can only stand for a pair with no traffic.
  const marksDiagonal = sample.every(({ fields }, index) => isPlaceholder(fields[index] ?? ''));
  const isTimed = down !== undefined && (down.every(isTime) || isTimeName(body.corner ?? ''));
  const numbers = new NumberReader(
    sample,
    table,
    options,
    (field) => (marksDiagonal || Boolean(down && across && !isTimed)) && isPlaceholder(field),
  );
  const valuesOf: ValuesOf = (row, count = width, stride = 1) => {
    const end = firstColumn + width;
    if (row.fields.length < end || filledWidth(row) > end) {
      const { noun } = table;
      const model =
        row === rows[0] ? `its header has ${width} labels` : `${noun} ${rows[0].line} has ${width}`;
      throw new InputError(`${noun} ${row.line} has ${row.fields.length - firstColumn} values, but ${model}`);
    }
    const values = new Float64Array(count);
    for (let index = 0; index < count; index++)
      values[index] = numbers.read(row, firstColumn + index * stride);
    return values;
  };
  const isMatched = down !== undefined && across !== undefined && sharedLabels(down, across) > 0;
  const matrixOf = (): Traffic | undefined => {
    const grid: Grid = {
      values: rows.map((row) => valuesOf(row)),
      down,
      across: isTimed && !isMatched ? undefined : across,
      isBlank: (row, column) => !/\d/.test(sample[row].fields[column]),
    };
    const { grid: bare, notes } = withoutTotals(grid, options.totals);
    const matrix = placed(table.format, bare, options);
    const doubt = layout || down ? undefined : doubtAbout(sample, grid.values);
    return (
      matrix && noted(matrix, ...notes, numbers.note, doubt, !options.orient && doubtAboutDirection(body))
    );
  };

  const hasPairs =
    !isMatched &&
    pairsOf(across) !== undefined &&
    (down !== undefined || rows.length !== width || /[>→]/.test(across?.[0] ?? ''));
  const isSeries = layout
    ? layout === 'series' && (hasPairs || couldBeSeries(width))
    : hasPairs ||
      (!isMatched && (looksLikeSeries(table, rows.length, width) || (isTimed && couldBeSeries(width))));
  if (isSeries) {
    // With a row or a column of totals, a matrix of nine ports has the shape of a series of three.
    const isNearlySquare =
      !layout && !hasPairs && !isTimed && !table.hasMore && Math.abs(rows.length - width) === 1;
    const matrix = isNearlySquare && !(down && across) ? matrixOf() : undefined;
    if (matrix) return matrix;
    const series = readSeries(table, body, width, valuesOf, options);
    const isDoubtful = !layout && down !== undefined && across !== undefined && !isTimed && !hasPairs;
    return noted(
      series,
      numbers.note,
      isDoubtful && 'each line was read as a matrix; if the labels are ports, pass --layout matrix',
    );
  }
  // One more row and column may hold totals.
  const side = table.hasMore ? width : Math.min(width, rows.length);
  if (side !== MAX_PORTS + 1 || table.hasMore) requirePorts(side);
  const matrix = matrixOf();
  if (!matrix || table.hasMore || layout === 'series')
    throw new InputError(explainShape(table, body, width, layout));
  return matrix;
}

/** Without the empty columns at the left of a table that does not start in the sheet's first. */
function withoutMargin(table: Table): Table {
  const isTitle = (row: Row): boolean => filledWidth(row) === 1 && isLabel(row.fields[0]);
  const rows = table.head.filter((row) => !isTitle(row));
  const margin = Math.min(...rows.map(({ fields }) => fields.findIndex((field) => field !== '')));
  if (rows.length < 2 || margin <= 0) return table;
  const cut = (row: Row): Row =>
    row.fields[0] === '' ? { line: row.line, fields: row.fields.slice(margin) } : row;
  // A matrix may leave its first column blank for want of traffic, but then what remains is not a full square.
  const rest = rows.map(cut);
  const isFullSquare = rest.every(
    (row, from) =>
      filledWidth(row) <= rest.length &&
      rest.every((_, to) => (from === to && rest.length > 2) || Boolean(row.fields[to])),
  );
  const hasLabels = rest.some(({ fields }) => isSureLabel(fields[0]));
  const isHeaded = rest[0].fields.some(isSureLabel);
  if (!hasLabels && !isHeaded && !isFullSquare) return table;
  return {
    ...table,
    head: table.head.map(cut),
    *rowsFrom(line) {
      for (const row of table.rowsFrom(line)) {
        if (!isTitle(row) && row.fields.slice(0, margin).some(Boolean))
          throw new InputError(`${table.noun} ${row.line} starts further left than those above it`);
        yield cut(row);
      }
    },
  };
}

function widthOf({ rows, firstColumn, across = [] }: Body): number {
  let end = rows[0].fields.length;
  const isEmpty = (column: number): boolean =>
    !across[column - firstColumn] && rows.every(({ fields }) => !fields[column]);
  // Spreadsheets leave empty columns at the right. A series may end in its empty diagonal.
  const isWhole = (width: number): boolean =>
    across.length === 0 &&
    (width === rows.length || (width > 4 && Number.isInteger(Math.sqrt(width)) && !isEmpty(end - 2)));
  while (end > firstColumn + 1 && isEmpty(end - 1) && !isWhole(end - firstColumn)) end--;
  // Labels beyond the values may be a title's words, but above labelled rows they mean that values are missing.
  return firstColumn > 0 ? Math.max(end - 1, across.findLastIndex(Boolean) + 1) : end;
}

function statedUnit({ comments }: Table, { corner = '', across = [], captions }: Body): string | undefined {
  const ofLabels = new Set(across.map((label) => (/[)\]]$/.test(label) ? unitOf(label) : undefined)));
  const titles = [...comments, ...captions].map(({ fields }) => [...new Set(fields)].join(' ').trim());
  const units = new Set([unitOf(corner), ...ofLabels, ...titles.map(unitOfTitle)].filter(Boolean));
  if ([...ofLabels].filter(Boolean).length > 1)
    throw new InputError('its columns are in different units; give them all in one');
  return units.size === 1 ? [...units][0] : undefined;
}

function explainShape(
  { hasMore }: Table,
  { rows, firstColumn }: Body,
  width: number,
  layout: ReadOptions['layout'],
): string {
  if (layout === 'series') return `its lines have ${width} values, which is not a square number`;
  const shape = `it has ${hasMore ? 'over ' : ''}${rows.length} rows of ${width} values, which is not a square matrix`;
  const hints = [
    !layout && width === 3 && 'if each line is source, destination and value, pass --layout list',
    !layout && width > 1 && couldBeSeries(width) && 'if each line is a matrix, pass --layout series',
    rows.length === width + 1 && firstColumn === 0 && 'if the first row holds labels, pass --labels columns',
    rows.length === width - 1 && firstColumn === 0 && 'if the first column holds labels, pass --labels rows',
    Math.abs(rows.length - width) === 1 &&
      `if it ends in totals, pass --totals ${rows.length > width ? 'row' : 'column'}`,
    !layout && width > 3 && rows.length > width + 1 && 'if each line is a flow, name its value with --column',
  ];
  return [shape, ...hints.filter(Boolean)].join('; ');
}

/** A square table is one matrix, but one that could well be something else says so. */
function doubtAbout(rows: readonly Row[], values: readonly Float64Array[]): string | undefined {
  const side = Math.sqrt(rows.length);
  const isDiagonal = (column: number): boolean => column % (side + 1) === 0;
  const isSeriesLike = (row: Float64Array): boolean =>
    row.every((value, column) => !isDiagonal(column) || value === 0) && row.some(Boolean);
  const settle = 'it was read as one matrix; --layout settles whether each line is';
  if (couldBeList(rows)) return `${settle} source, destination and value`;
  return Number.isInteger(side) && side > 2 && values.every(isSeriesLike) ? `${settle} a matrix` : undefined;
}

/** A corner such as "dst\src", or rows such as "to A", may mean that the table is the other way round. */
function doubtAboutDirection({ corner = '', rows, firstColumn }: Body): string | undefined {
  const saysDestination = (text: string): boolean =>
    text.length > 1 && isDestinationWord(wordsOfName(text).at(0) ?? '');
  const labels =
    firstColumn > 0 && rows.every(({ fields }) => saysDestination(fields[0])) ? [rows[0].fields[0]] : [];
  const sign = [corner, ...labels].find(saysDestination);
  return (
    sign &&
    `its rows were read as sources, in spite of ${quote(sign)}; if its columns are the sources, pass --orient columns`
  );
}
