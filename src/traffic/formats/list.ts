// Source, destination and value on each line.
import { InputError, quote } from '../../kernels/errors.js';
import { noted, type ReadOptions, type Traffic } from '../traffic-file.js';
import { wordsOfName } from './columns.js';
import { filledWidth, type Row, type Table } from './fields.js';
import { portName } from './flows.js';
import type { ListShape } from './list-shape.js';
import { TOTAL_ROUNDING } from './list-totals.js';
import { NumberReader } from './numbers.js';
import { overTime, summed, type Flow } from './timed-list.js';
import { clockOf } from './times.js';
import { isTotal, isTotalWord } from './totals.js';
import { unitOf, unitOfTitle } from './units.js';

export function readList(table: Table, shape: ListShape, options: ReadOptions): Traffic {
  const { names, rows, source, destination, value, rivals, time } = shape;
  const sample = rows.map(({ line, fields }) => ({ line, fields: fields.slice(value, value + 1) }));
  const numbers = new NumberReader(sample, table, options);
  const stampOf = ({ fields }: Row): string => time.map((column) => fields[column] ?? '').join(' ');
  const unitColumn = names.findIndex((name) => /^units?$/i.test(name));
  const unitText = rows.at(0)?.fields[unitColumn];
  let totalNote: string | undefined;

  function* scan(): Generator<Flow> {
    let sum = 0;
    for (const row of table.rowsFrom(rows.at(0)?.line ?? Infinity)) {
      const { line, fields } = row;
      const where = `${table.noun} ${line}`;
      if (options.totals !== 'none' && isBareTotal(row, shape)) continue;
      if (fields.length <= Math.max(source, destination, value) || filledWidth(row) > names.length)
        throw new InputError(
          `${where} has ${fields.length} values, but this list has ${names.length} columns`,
        );
      if (unitText !== undefined && fields[unitColumn] !== unitText)
        throw new InputError(
          `${where} is in ${quote(fields[unitColumn])}, but the first is in ${quote(unitText)}; give them all in one unit`,
        );
      const amount = numbers.read(row, value);
      const addsUp = sum > 0 && Math.abs(amount - sum) <= TOTAL_ROUNDING * sum;
      if (addsUp && options.totals !== 'none' && couldBeTotal(row, shape)) {
        totalNote ??= `${where} was left out as a total; if it is traffic, pass --totals none`;
        continue;
      }
      const [from, to] = [portName(fields[source], where), portName(fields[destination], where)];
      sum += amount;
      yield { where, from, to, amount, stamp: time.length > 0 ? stampOf(row) : '' };
    }
  }

  const titles = [
    ...table.comments,
    ...table.head.filter(({ line }) => line < (rows.at(0)?.line ?? 0)).slice(0, -1),
  ];
  const isCount = wordsOfName(names[value]).some((word) => /packet|pkt|pps|cells|flows|count/.test(word));
  const unit =
    unitOf(unitText ?? names[value]) ??
    (isCount ? undefined : titles.map(({ fields }) => unitOfTitle(fields.join(' ').trim())).find(Boolean));
  const format = table.noun === 'flow' ? table.format : 'list';
  const stamps = rows.filter((row) => !couldBeTotal(row, shape)).map(stampOf);
  const timed = { format, unit, scan, clock: clockOf(stamps, wordsOfName(names[time[0]] ?? '')) };
  const wantsSeries = options.layout === 'series' || options.window !== undefined;
  if (wantsSeries && time.length === 0)
    throw new InputError(
      'it is a list with no column of times, so it makes no series; name one with --time-column',
    );
  const traffic = wantsSeries ? overTime(timed, options) : summed(timed, options);

  const called = (column: number): string => (names[column] ? quote(names[column]) : `column ${column + 1}`);
  const other = rivals.find((column) => /packet|pkt|byt|bps/i.test(names[column])) ?? rivals.at(0);
  const choice =
    other === undefined
      ? ''
      : `; to read another, pass its name or number, as in --column ${/^\w+$/.test(names[other]) ? names[other] : other + 1}`;
  return noted(
    traffic,
    names.length > 3 + time.length &&
      `the traffic was read from ${called(source)} to ${called(destination)}, and its amount from ${called(value)}${choice}`,
    totalNote,
    numbers.note,
  );
}

function lacksPort({ fields }: Row, { source, destination }: ListShape): boolean {
  return [source, destination].some((column) => /^[-–—]?$/.test(fields[column] ?? ''));
}

/** It says "Total" and names no pair, so it is no flow whatever its value. */
function isBareTotal(row: Row, shape: ListShape): boolean {
  return isTotal(row.fields[0]) && lacksPort(row, shape);
}

/** Such a line is a total if its value is the sum of those above it. */
function couldBeTotal(row: Row, shape: ListShape): boolean {
  return lacksPort(row, shape) || isTotalWord(row.fields[shape.source]);
}
