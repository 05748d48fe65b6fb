// Adds up the flows of a list: all of them, those of each time stamp, or those of each window of time.
import { InputError, quote } from '../../kernels/errors.js';
import { streamed } from '../records.js';
import { noted, type ReadOptions, type Traffic } from '../traffic-file.js';
import { Flows } from './flows.js';
import { gridOf, type Clock } from './times.js';
import { isRate } from './units.js';

export interface Flow {
  readonly where: string;
  readonly from: string;
  readonly to: string;
  readonly amount: number;
  /** Empty in a list with no times. */
  readonly stamp: string;
}

interface FlowList {
  readonly format: string;
  readonly unit: string | undefined;
  /** Undefined if the stamps can only be told apart. */
  readonly clock: Clock | undefined;
  readonly scan: () => Iterable<Flow>;
}

/** Enough to see whether a summed list has even steps. */
const MOST_COUNTED_STAMPS = 2 ** 16;
const MOST_RECORDS = 2 ** 22;
/** A list that is not in order of time has to be held, to be sorted. */
const MOST_UNSORTED_FLOWS = 2 ** 21;

export function summed({ format, unit, clock, scan }: FlowList, options: ReadOptions): Traffic {
  const flows = new Flows();
  const stamps = new Set<string>();
  for (const { from, to, amount, stamp } of scan()) {
    flows.add(from, to, amount);
    if (stamps.size < MOST_COUNTED_STAMPS) stamps.add(stamp);
  }
  const totalsNote = flows.leaveOutTotals(options.totals);
  const traffic = noted(flows.asList(format, options), totalsNote);
  if (stamps.size < 2) return { ...traffic, unit };
  const isCounted = stamps.size < MOST_COUNTED_STAMPS;
  const grid =
    isCounted && clock?.isInSeconds
      ? gridOf([...stamps].map((stamp) => clock.read(stamp)).sort((a, b) => a - b))
      : undefined;
  // A sum of rates is no rate, so it has no unit.
  const about = isRate(unit) ? {} : { unit, intervalSeconds: grid && grid.step * grid.points };
  const added = `its ${isRate(unit) ? 'rates' : 'lines'} at ${isCounted ? stamps.size : 'many'} different times`;
  return noted(
    { ...traffic, ...about },
    (options.layout !== 'list' || isRate(unit)) &&
      `${added} were added up into one matrix; for a matrix at each time, pass --layout series`,
  );
}

/** A matrix for each stamp, or with `window` for each such time from the first flow to the last, quiet ones too. */
export function overTime(list: FlowList, options: ReadOptions): Traffic {
  const { format, unit, clock, scan } = list;
  const { window } = options;
  const keyOf = keyFor(list, window);
  const flows = new Flows();
  const keys = new Set<number>();
  let [last, isSorted, count] = [-Infinity, true, 0];
  for (const flow of scan()) {
    const key = keyOf(flow);
    flows.add(flow.from, flow.to, flow.amount);
    isSorted &&= key >= last;
    last = key;
    requireRecords(keys.add(key).size);
    if (++count > MOST_UNSORTED_FLOWS && !isSorted)
      throw new InputError(
        `${flow.where}: a list of over 2^21 flows must be in order of time; sort it first`,
      );
  }
  const times = [...keys].sort((a, b) => a - b);
  if (times.length === 0) throw new InputError('it holds no matrix');
  if (window !== undefined) requireRecords(times[times.length - 1] - times[0] + 1);

  const totalsNote = flows.leaveOutTotals(options.totals);
  const { order, isNumbered, notes } = flows.listed(options);
  const ports = order.length;
  const places = new Map(order.map((name, port) => [name, port]));
  const portOf = (name: string): number | undefined => places.get(name.normalize('NFKC'));
  const held = isSorted
    ? undefined
    : [...scan()]
        .map((flow) => ({ flow, key: keyOf(flow) }))
        .sort((a, b) => a.key - b.key)
        .map(({ flow }) => flow);
  const nothing = new Float64Array(ports * ports);
  function* groups(): Generator<Map<number, number>> {
    let [current, cells] = [times[0], new Map<number, number>()];
    for (const flow of held ?? scan()) {
      for (const key = keyOf(flow); current < key; current = window === undefined ? key : current + 1) {
        yield cells;
        cells = new Map();
      }
      const [from, to] = [portOf(flow.from), portOf(flow.to)];
      // Totals have no port.
      if (from === undefined || to === undefined) continue;
      const cell = from * ports + to;
      cells.set(cell, (cells.get(cell) ?? 0) + flow.amount);
    }
    yield cells;
  }
  const series = streamed(groups, (cells) => {
    const matrix = cells.size === 0 ? nothing : new Float64Array(ports * ports);
    for (const [cell, amount] of cells) matrix[cell] = amount;
    return matrix;
  });

  const traffic = noted(
    { format, ports, ...series, unit, names: isNumbered ? undefined : order, notes },
    totalsNote,
  );
  if (window !== undefined)
    return noted(
      { ...traffic, intervalSeconds: window / 1e9 },
      !clock?.isInSeconds && 'its times were read as seconds',
    );
  const grid = clock && gridOf(times);
  return noted(
    { ...traffic, intervalSeconds: clock?.isInSeconds ? grid?.step : undefined },
    !clock &&
      'its times are no clear dates or numbers, so the matrices are in the order in which they first appear',
    clock &&
      times.length > 1 &&
      grid?.points !== times.length &&
      'its times are not evenly spaced, and only those that it names have a matrix; --window makes one for each equal step',
  );
}

/** A number that is the same for the flows of one matrix, and rises with time. */
function keyFor({ clock, unit }: FlowList, window: number | undefined): (flow: Flow) => number {
  if (window !== undefined && isRate(unit))
    throw new InputError('--window adds up amounts, and this list holds rates; pass --layout series');
  const advice = 'write times as numbers, or as 2024-01-31 13:05:00';
  if (!clock) {
    if (window !== undefined) throw new InputError(`--window cannot read its times; ${advice}`);
    const places = new Map<string, number>();
    return ({ stamp }) => places.get(stamp) ?? places.set(stamp, places.size).size - 1;
  }
  let [lastStamp, lastKey] = ['', NaN];
  return ({ stamp, where }) => {
    if (stamp !== lastStamp) {
      const time = clock.read(stamp);
      // Without the nudge, 0.3 s would fall just short of the fourth window of 0.1 s.
      [lastStamp, lastKey] = [
        stamp,
        window === undefined ? time : Math.floor(((time * 1e9) / window) * (1 + 4 * Number.EPSILON)),
      ];
    }
    if (!Number.isFinite(lastKey))
      throw new InputError(`${where}: ${quote(stamp)} is no clear time; ${advice}`);
    return lastKey;
  };
}

function requireRecords(records: number): void {
  if (records > MOST_RECORDS)
    throw new InputError('it makes over 2^22 matrices, which is the limit; pass a longer --window');
}
