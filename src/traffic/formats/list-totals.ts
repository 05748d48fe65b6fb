// Finds the names in a list that stand for totals, as in a pivot table that was written out line by line.
import { quoteAll, type ReadOptions } from '../traffic-file.js';
import { fitsPattern } from './grid.js';
import { isTotalWord } from './totals.js';

/** How far a printed total may be from the sum of its parts, as a share. */
export const TOTAL_ROUNDING = 0.01;

interface Finding {
  readonly leftOut: readonly string[];
  readonly note?: string;
}

/** The sum of a row, a column or the whole, and how many of its values are not zero. */
interface Tally {
  sum: number;
  count: number;
}

interface Sums {
  readonly cells: readonly Float64Array[];
  readonly rows: readonly Tally[];
  readonly columns: readonly Tally[];
}

/** `cells[from][to]` is the traffic between two of the names. */
export function totalsAmong(
  names: readonly string[],
  cells: readonly Float64Array[],
  choice: ReadOptions['totals'],
): Finding {
  if (choice === 'none') return { leftOut: [] };
  const sums = sumsOf(cells);
  const isNamedApart = (port: number): boolean =>
    !/^\d+$/.test(names[port]) && !fitsPattern(names[port], names.toSpliced(port, 1));
  const found = [...names.keys()]
    .map((port) => suspicionOf(sums, port, isTotalWord(names[port])))
    .find((suspicion) => suspicion?.ports.every(isNamedApart));
  const suspects = names.filter(
    (name, port) => found?.ports.includes(port) || (isTotalWord(name) && isNamedApart(port)),
  );
  if (suspects.length === 0) return { leftOut: [] };
  const lines = `the lines that name ${quoteAll(suspects)}`;
  return (found?.isSure && found.ports.length === suspects.length) || choice
    ? { leftOut: suspects, note: `${lines} were left out as totals; if they are traffic, pass --totals none` }
    : { leftOut: [], note: `${lines} were read as traffic, but could be totals; if so, pass --totals both` };
}

function sumsOf(cells: readonly Float64Array[]): Sums {
  const [rows, columns] = [0, 1].map(() => cells.map(() => ({ sum: 0, count: 0 })));
  for (const from of cells.keys()) {
    for (const to of cells.keys()) {
      if (cells[from][to] === 0) continue;
      for (const tally of [rows[from], columns[to]]) {
        tally.sum += cells[from][to];
        tally.count++;
      }
    }
  }
  return { cells, rows, columns };
}

/** Whether one value of a tally is the sum of the rest. */
function isHalfOf(value: number, { sum }: Tally): boolean {
  return Math.abs(2 * value - sum) <= TOTAL_ROUNDING * value;
}

function suspicionOf(
  sums: Sums,
  port: number,
  isWorded: boolean,
): { ports: number[]; isSure: boolean } | undefined {
  const { cells, rows, columns } = sums;
  if (rows[port].count === 1) {
    const to = cells[port].findIndex(Boolean);
    const standsAlone = to === port || (columns[port].count === 0 && rows[to].count === 0);
    if (standsAlone && columns[to].count === 1 && isGrandTotal(sums, cells[port][to]))
      return { ports: [...new Set([port, to])], isSure: to === port || isWorded };
  }

  // What it sends to each port is what that port receives in all, and the other way round.
  const sides = [
    { tallies: columns, at: (other: number) => cells[port][other] },
    { tallies: rows, at: (other: number) => cells[other][port] },
  ].filter(({ tallies, at }) => tallies.some((_, other) => other !== port && at(other) > 0));
  const addsUp = sides.every(({ tallies, at }) =>
    tallies.every((tally, other) => (other === port && at(other) === 0) || isHalfOf(at(other), tally)),
  );
  // A sum of one value is a copy of it, which even traffic is full of.
  const trueSums = addsUp ? sides.flatMap(({ tallies }) => tallies.filter(({ count }) => count > 2)) : [];
  if (trueSums.length === 0) return undefined;
  // A real port may well take half of what each other port sends.
  return { ports: [port], isSure: isWorded || (sides.length === 2 && cells[port][port] > 0) };
}

function isGrandTotal({ rows }: Sums, value: number): boolean {
  const whole = rows.reduce((a, b) => ({ sum: a.sum + b.sum, count: a.count + b.count }));
  return whole.count > 2 && isHalfOf(value, whole);
}
