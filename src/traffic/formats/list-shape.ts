// Whether a table is a list of flows, and which of its columns say what.
import { InputError, quote } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { NUMBER, placeOfChoice, quoteAll, type ReadOptions } from '../traffic-file.js';
import { amountColumn, endColumns, isTimeName } from './columns.js';
import { filledWidth, isLabel, MOST_HEADINGS, type Row, type Table } from './fields.js';
import { isSureLabel } from './numbers.js';
import { isTime } from './times.js';

export interface ListShape {
  /** Of every column. They are empty where there is no header. */
  readonly names: readonly string[];
  /** The first of the flows. */
  readonly rows: readonly Row[];
  readonly source: number;
  readonly destination: number;
  readonly value: number;
  /** The other columns of numbers that were passed over for `value`. */
  readonly rivals: readonly number[];
  /** A time stamp, or a date and a time. */
  readonly time: readonly number[];
}

interface Outline {
  readonly names: readonly string[];
  readonly rows: readonly Row[];
  readonly ends: readonly number[];
}

const isName = (field: string): boolean => isSureLabel(field) && !isTime(field);
const isAmount = (field: string): boolean => !isSureLabel(field);

/** Undefined if the table is no list. */
export function listShapeOf(table: Table, options: ReadOptions): ListShape | undefined {
  const { layout, column, sourceColumn, destinationColumn, timeColumn } = options;
  const isSure =
    layout === 'list' || (column ?? sourceColumn ?? destinationColumn ?? timeColumn) !== undefined;
  if (layout === 'matrix' || (options.labels && !isSure)) return undefined;
  const outline = namedOutline(table) ?? bareOutline(table.head, isSure, layout === 'series');
  return outline && shapeOf(outline, options);
}

/** Settles the columns that the options name, and those that are left. */
export function shapeOf({ names, rows, ends }: Outline, options: ReadOptions): ListShape {
  const chosen = (choice: string | number | undefined, flag: string): number | undefined => {
    if (choice === undefined) return undefined;
    const place = placeOfChoice(choice, names);
    if (place >= 0) return place;
    const known = names.some(Boolean)
      ? `are ${quoteAll(names.filter(Boolean))}`
      : `have no names, and are numbered from 1 to ${names.length}`;
    throw new InputError(`${flag} is ${quote(choice)}, but its columns ${known}`);
  };
  const source = chosen(options.sourceColumn, '--source-column') ?? ends[0];
  const destination = chosen(options.destinationColumn, '--destination-column') ?? ends[1];
  const [value, stamp] = [chosen(options.column, '--column'), chosen(options.timeColumn, '--time-column')];
  const taken = [source, destination, value, stamp].filter((column) => column !== undefined);
  if (new Set(taken).size < taken.length)
    throw new InputError(
      'its source, destination, value and time must be different columns; name them with --source-column, --destination-column, --column and --time-column',
    );

  const isFull = (column: number, test: (field: string) => boolean): boolean =>
    2 * rows.filter(({ fields }) => test(fields[column] ?? '')).length > rows.length;
  // A column with no name under a header is a data frame's index.
  const free = [...names.keys()].filter(
    (column) => !taken.includes(column) && (names[column] !== '' || !names.some(Boolean)),
  );
  const timed = free.filter((column) => isTimeName(names[column]) || isFull(column, isTime));
  const untimed =
    free.length === 1 && value === undefined ? free : free.filter((column) => !timed.includes(column));
  const figures =
    untimed.length === 1
      ? untimed
      : untimed.filter((column) => isFull(column, isAmount) || rows.length === 0);
  const amount = value ?? amountColumn(names, figures);
  if (amount === undefined) {
    if (figures.length === 0)
      throw new InputError(
        'it has a source and a destination, but no column of traffic; name one with --column',
      );
    const choices = figures.map(
      (column) => `--column ${/^\w+$/.test(names[column]) ? names[column] : column + 1}`,
    );
    throw new InputError(
      `it is a list with several columns of numbers; say which is the traffic, with ${choices.slice(0, 8).join(' or ')}`,
    );
  }
  const times = timed.filter((column) => column !== amount);
  const [date, clock] = [/^[\d./-]{8,10}$/, /^\d\d?:\d\d/].map((form) =>
    times.find((column) => isFull(column, (field) => isTime(field) && form.test(field))),
  );
  const best = times.find((column) => /time|^ts$/i.test(names[column])) ?? times.at(0);
  const found = date !== undefined && clock !== undefined ? [date, clock] : best === undefined ? [] : [best];
  const rivals = value === undefined ? figures.filter((column) => column !== amount) : [];
  return {
    names,
    rows,
    source,
    destination,
    value: amount,
    rivals,
    time: stamp === undefined ? found : [stamp],
  };
}

/** Whether rows could be flows between a few numbered ports. */
export function couldBeList(rows: readonly Row[]): boolean {
  const pairs = rows.map(({ fields }) => fields.slice(0, 2));
  const isFlow = ([from, to]: string[]): boolean => /^[0-3]$/.test(from) && /^[0-3]$/.test(to) && from !== to;
  return rows.every((row) => filledWidth(row) === 3) && pairs.every(isFlow);
}

/** The ports of a matrix may be called "in" and "out" too, and then they label its rows as well. */
function labelsRows(header: Row, rows: readonly Row[]): boolean {
  const across = new Set(header.fields.slice(1).filter(isLabel));
  return rows.some(({ fields }) => across.has(fields[0]) && fields.slice(1).every(isAmount));
}

/** Under a header that names the source and the destination. NumPy writes one as a comment. */
function namedOutline({ head, comments, separator }: Table): Outline | undefined {
  const commented = comments
    .filter((row) => filledWidth(row) === filledWidth(head[0]) && row.fields.every(isLabel))
    .slice(-1);
  for (const header of [...head.slice(0, MOST_HEADINGS), ...commented]) {
    const width = filledWidth(header);
    const isWords = !header.fields.some((field) => NUMBER.test(field));
    const ends = isWords && width > 2 && width <= MAX_PORTS ? endColumns(header.fields) : undefined;
    if (!ends || (separator === ' ' && /\bfrom \S+ to \S/i.test(header.fields.join(' ')))) continue;
    const rows = head.filter(({ line }) => line > header.line);
    // A printed data frame has no heading over its index.
    if (
      rows.length > 0 &&
      rows.every(
        ({ fields }, row) => fields.length === width + 1 && fields[0] === String(row) && fields[width] !== '',
      )
    )
      return { names: ['', ...header.fields.slice(0, width)], rows, ends: ends.map((column) => column + 1) };
    // A title, such as "Traffic from rack to rack", has no figure below it, or is not as wide as what follows.
    const isTitle =
      rows.length > 0 &&
      (rows[0].fields.every(isName) ||
        rows.every(
          ({ fields }) =>
            fields.length !== header.fields.length && filledWidth({ line: 0, fields }) !== width,
        ));
    const isSquare =
      rows.length === width &&
      width > 3 &&
      ends.every((column) => /^(in|out|.)$/i.test(header.fields[column])) &&
      amountColumn(header.fields, [...header.fields.keys()]) === undefined;
    if (!isTitle && !isSquare && !labelsRows(header, rows))
      return { names: header.fields.slice(0, width), rows, ends };
  }
  return undefined;
}

/** With no such header, a list has two columns of names, or three of numbers that look like ports and their traffic. */
function bareOutline(head: readonly Row[], isSure: boolean, needsTime: boolean): Outline | undefined {
  const isHeading = (row: Row): boolean =>
    isLabel(row.fields[0]) &&
    (row.fields.length < 3 ||
      filledWidth(row) < 2 ||
      !row.fields.some((field) => /^[\d.,]/.test(field) && isAmount(field)) ||
      (filledWidth(row) > 3 && filledWidth(head[head.length - 1]) <= 3 && !head.at(-1)?.fields.includes('')));
  const first = head.findIndex((row) => !isHeading(row));
  const rows = head.slice(Math.max(0, first));
  const width = Math.max(3, filledWidth(rows[0]));
  const header = first > 0 && filledWidth(head[first - 1]) === width ? head[first - 1] : undefined;
  const names = header?.fields.slice(0, width) ?? new Array<string>(width).fill('');
  // The last row may be a total.
  const flows = rows.length > 2 ? rows.slice(0, -1) : rows;
  const columnsOf = (test: (field: string) => boolean): number[] =>
    [...names.keys()].filter((column) => flows.every(({ fields }) => test(fields[column] ?? '')));
  const [named, stamps] = [columnsOf((field) => isLabel(field) && !isTime(field)), columnsOf(isTime)];
  const isNamed =
    named.length === 2 &&
    named.every((column) =>
      flows.some(({ fields }) => isName(fields[column]) || /^([xX]|NA)$/.test(fields[column])),
    ) &&
    !(header && labelsRows(header, rows));
  const outline = {
    names,
    rows,
    ends: isNamed ? named : [...names.keys()].filter((column) => !stamps.includes(column)).slice(0, 2),
  };
  if (isSure) return outline.ends.length === 2 ? outline : { ...outline, ends: [0, 1] };
  if (first < 0 || !rows.every((row) => row.fields.length >= 3 && filledWidth(row) <= width))
    return undefined;
  // Printed with spaces, a label of two words, or a date and a time, fills two columns.
  if (isNamed && width - 2 !== rows.length) return outline;
  if (isNamed && (width === 3 || new Set(rows.map(({ fields }) => fields[named[0]])).size > 1))
    return outline;
  // Between numbered ports, a column of dates or a heading such as "bytes" shows a list.
  const isHeaded =
    width > 3 &&
    amountColumn(names, outline.ends) === undefined &&
    amountColumn(names, [...names.keys()]) !== undefined;
  const isNumbered = outline.ends.every((column) =>
    columnsOf((field) => /^\d+$/.test(field)).includes(column),
  );
  if (isNumbered && (isHeaded || (stamps.length === 1 && width === 4 && !header))) return outline;
  return width === 3 && !needsTime && looksNumbered(rows) ? outline : undefined;
}

/** Longer than a matrix, with few enough different numbers in its first two columns. */
function looksNumbered(rows: readonly Row[]): boolean {
  // A matrix whose last columns are empty has as many fields as rows.
  if (rows.length === rows[0].fields.length) return false;
  const ports = rows.flatMap(({ fields }) => fields.slice(0, 2));
  if (rows.length <= 3 || !ports.every((port) => port !== '' && Number.isInteger(Number(port)))) return false;
  if (rows.length === 4) {
    const sumOf = (column: number): number =>
      rows.reduce((sum, { fields }) => sum + Number(fields[column]), 0);
    const addsUp = ({ fields }: Row): boolean =>
      [0, 1, 2].every((column) => 2 * Number(fields[column]) === sumOf(column));
    if (addsUp(rows[0]) || addsUp(rows[3])) return false;
    const top = rows[0].fields.slice(0, 3).join();
    if (top === '0,1,2')
      throw new InputError(
        `line ${rows[0].line} could be a header or a flow; pass --layout matrix or --layout list`,
      );
    if (top === '1,2,3' && rows.slice(1).every(({ fields }, port) => Number(fields[port]) === 0))
      throw new InputError(
        `line ${rows[0].line} could be a header or a flow; pass --labels columns or --layout list`,
      );
  }
  const numbers = new Set(ports.map(Number));
  return numbers.size < ports.length && (rows.length > MAX_PORTS || Math.max(...numbers) < 2 * numbers.size);
}
