// A table with a matrix on each line.
import { InputError } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { streamed } from '../records.js';
import { requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';
import type { Row, Table } from './fields.js';
import { Flows, portName } from './flows.js';
import type { Body } from './labels.js';
import { clockOf, gridOf } from './times.js';

/** Reads `count` of a row's values, each `stride` after the last. */
export type ValuesOf = (row: Row, count?: number, stride?: number) => Float64Array;

/** The original Abilene files follow each measured value with four estimates of it. */
const ABILENE = { ports: 12, stride: 5, about: { format: 'abilene', unit: '100B', intervalSeconds: 300 } };
const PAIR_MARKS = [/\s*(?:-+>|=>|→|>)\s*|[ _]to[ _]/, /_/, /\s*[-–]\s*/];

function sideOf(width: number): number {
  return width === ABILENE.ports ** 2 * ABILENE.stride ? ABILENE.ports : Math.sqrt(width);
}

export function couldBeSeries(width: number): boolean {
  return Number.isInteger(sideOf(width));
}

/** A short CSV that is not square is far likelier a mistake than a series. */
export function looksLikeSeries({ separator, hasMore }: Table, rows: number, width: number): boolean {
  const isLong = !/[,;]/.test(separator) || width > 2 * rows + 32 || rows > 2 * width;
  return (width !== rows || hasMore) && sideOf(width) > 2 && couldBeSeries(width) && isLong;
}

/** The source and destination of each column, under a header such as A->B, B->A. */
export function pairsOf(across: readonly string[] = []): string[][] | undefined {
  return PAIR_MARKS.map((mark) => across.map((label) => label.split(mark))).find((pairs, kind) => {
    if (pairs.length === 0 || !pairs.every((pair) => pair.length === 2 && !pair.includes(''))) return false;
    // An arrow is plain. Other marks are also found inside names, so there each source must be a destination too.
    const destinations = new Set(pairs.map(([, to]) => to));
    return kind === 0 || (destinations.size > 1 && pairs.every(([from]) => destinations.has(from)));
  });
}

export function readSeries(
  table: Table,
  body: Body,
  width: number,
  valuesOf: ValuesOf,
  options: ReadOptions,
): Traffic {
  const pairs = pairsOf(body.across);
  const { matrixOf, ...about } = pairs ? byPairs(pairs, valuesOf, options) : rowByRow(width, valuesOf);
  function* scan(): Generator<Float64Array> {
    for (const row of table.rowsFrom(body.rows[0].line)) yield matrixOf(row);
  }
  const series = streamed(scan, (values) => values);
  if (!options.layout && !pairs && series.records === width)
    throw new InputError(
      `it has ${width} ports; the limit is ${MAX_PORTS}; if each line is a matrix, pass --layout series`,
    );
  return { format: 'series', intervalSeconds: intervalOf(body), ...about, ...series };
}

type Shape = Partial<Traffic> & { ports: number; matrixOf: (row: Row) => Float64Array };

function rowByRow(width: number, valuesOf: ValuesOf): Shape {
  const ports = requirePorts(sideOf(width));
  const stride = width / ports ** 2;
  return { ports, matrixOf: (row) => valuesOf(row, ports * ports, stride), ...(stride > 1 && ABILENE.about) };
}

function byPairs(given: readonly string[][], valuesOf: ValuesOf, options: ReadOptions): Shape {
  const flows = new Flows();
  const pairs = given.map((pair) => pair.map((name) => portName(name.normalize('NFKC'), 'its header')));
  for (const [from, to] of pairs) flows.add(from, to, 0);
  const { order: sorted, isNumbered, notes } = flows.listed(options);
  // Named ports keep the header's order, so a header that goes row by row changes nothing.
  const order = isNumbered ? sorted : [...new Set([...pairs.map(([from]) => from), ...sorted])];
  const ports = order.length;
  const cells = pairs.map(([from, to]) => order.indexOf(from) * ports + order.indexOf(to));
  const matrixOf = (row: Row): Float64Array => {
    const matrix = new Float64Array(ports * ports);
    valuesOf(row).forEach((value, column) => (matrix[cells[column]] += value));
    return matrix;
  };
  return { ports, names: isNumbered ? undefined : order, notes, matrixOf };
}

function intervalOf({ rows, firstColumn }: Body): number | undefined {
  const stamps = rows.map(({ fields }) => fields[0]);
  const clock = firstColumn > 0 ? clockOf(stamps) : undefined;
  return clock?.isInSeconds ? gridOf(stamps.map((stamp) => clock.read(stamp)))?.step : undefined;
}
