// Tables that start with a count: of ports, as C programs write a matrix, or of flows, as ns-3 and REPETITA do.
import { InputError, quote } from '../../kernels/errors.js';
import { NUMBER, type ReadOptions, type Traffic } from '../traffic-file.js';
import { filledWidth, isLabel, type Row, type Table } from './fields.js';
import { shapeOf } from './list-shape.js';
import { readList } from './list.js';

/** The flow files of the ns-3 RDMA simulators, by their width. HPCC's has a destination port, and ConWeave's none. */
const NS3_COLUMNS = new Map([
  [6, ['src', 'dst', 'priority', 'dport', 'bytes', 'start_seconds']],
  [5, ['src', 'dst', 'priority', 'bytes', 'start_seconds']],
]);
const MOST_PRIORITY = 7;

const isWhole = (field: string): boolean => /^\d+$/.test(field);

/** Undefined if the table starts with no count. `readRest` reads a table that has none. */
export function readCounted(
  table: Table,
  options: ReadOptions,
  readRest: (table: Table, options: ReadOptions) => Traffic,
): Traffic | undefined {
  const [top, ...rows] = table.head;
  const words = top.fields.join(' ').trim().split(/\s+/);
  if (words.length === 2 && words[0] === 'DEMANDS' && isWhole(words[1]) && rows.length > 0) {
    const names = rows[0].fields;
    const shape = shapeOf(
      { names, rows: rows.slice(1), ends: [1, 2] },
      { ...options, column: options.column ?? 4 },
    );
    requireFlows(table, Number(words[1]), rows[0].line);
    const notes = ['the format allows any unit, and its own data sets are in kbps, so that was taken'];
    return {
      ...readList(table, shape, { ...options, firstPort: options.firstPort ?? 0 }),
      format: 'repetita',
      unit: 'kbps',
      notes,
    };
  }
  if (words.length === 2 && words[0] === 'NODES' && rows.at(0)?.fields[0] === 'label')
    throw new InputError('it is a topology of REPETITA, which holds no traffic; give its .demands file');
  const width = rows.at(0)?.fields.length ?? 0;
  // A sparse matrix may start with one value too, but then its empty fields follow.
  if (
    words.length > 2 ||
    !words.every(isWhole) ||
    (top.fields.length >= width && !(words.join() === '2,2' && rows.length === 2))
  )
    return undefined;
  // Two numbers above rows of three may be the labels of a printed table.
  if (rows.length === 2 && words.length === 2 && rows.every(({ fields }, row) => fields[0] === words[row]))
    return undefined;

  const numbers = words.map(Number);
  const count = numbers[numbers.length - 1];
  const rest = { ...table, head: rows };
  const flows = rows.filter(({ fields }) => !isLabel(fields[0]));
  const isNs3 =
    words.length === 1 && options.layout !== 'matrix' && flows.length > 0 && flows.every(isNs3Flow);
  const isSquare = flows.length === count && width === count;
  if (isNs3 && isSquare && !options.layout && !flows.every(({ fields }, port) => Number(fields[port]) === 0))
    throw new InputError(
      `it could be ${count} flows of ns-3 or a matrix of ${count} ports; pass --layout list or --layout matrix`,
    );
  if (isNs3 && (!isSquare || options.layout)) return readNs3(rest, count, options);

  const isList =
    rows.every((row) => filledWidth(row) === 3) &&
    options.layout !== 'matrix' &&
    (numbers.some((number) => number !== 3) || rows.length !== 3);
  if (isList && (words.length === 2 || rows.length === count || table.hasMore)) {
    if (!table.hasMore || words.length === 2) requireFlows(table, count, top.line);
    return readRest(rest, {
      ...options,
      layout: 'list',
      ports: options.ports ?? (words.length === 2 ? numbers[0] : undefined),
    });
  }
  const traffic = readRest(rest, options);
  const hasIdlePorts = traffic.format === 'list' && count > traffic.ports;
  if (numbers.some((number) => number !== traffic.ports && number !== traffic.records) && !hasIdlePorts)
    throw new InputError(
      `line ${top.line} gives a count of ${words.join(' by ')}, but what follows has ${traffic.ports} ports`,
    );
  return hasIdlePorts ? readRest(rest, { ...options, ports: options.ports ?? count }) : traffic;
}

function isNs3Flow({ fields }: Row): boolean {
  const [from, to, priority] = fields;
  return (
    NS3_COLUMNS.has(fields.length) &&
    fields.every((field) => NUMBER.test(field)) &&
    [from, to, priority].every(isWhole) &&
    from !== to &&
    Number(priority) <= MOST_PRIORITY
  );
}

function readNs3(table: Table, count: number, options: ReadOptions): Traffic {
  // The sample files end with some lines that explain their columns.
  const flowsOnly: Table = {
    ...table,
    *rowsFrom(line) {
      for (const row of table.rowsFrom(line)) if (!isLabel(row.fields[0])) yield row;
    },
  };
  const rows = table.head.filter(({ fields }) => !isLabel(fields[0]));
  const names = NS3_COLUMNS.get(rows[0].fields.length) ?? [];
  const size = names.indexOf('bytes');
  // An older form has a count of packets, a start and a stop in the last three columns.
  const odd = rows.find(({ fields }) => !isWhole(fields[size]));
  if (odd && options.column === undefined)
    throw new InputError(
      `line ${odd.line}: ${quote(odd.fields[size])} is no size in bytes; name the column of sizes with --column`,
    );
  requireFlows(flowsOnly, count, rows[0].line - 1);
  const shape = shapeOf({ names, rows, ends: [0, 1] }, { ...options, column: options.column ?? 'bytes' });
  const traffic = readList(flowsOnly, shape, { ...options, firstPort: options.firstPort ?? 0 });
  return { ...traffic, format: 'ns-3' };
}

function requireFlows(table: Table, promised: number, afterLine: number): void {
  let count = 0;
  for (const rows = table.rowsFrom(afterLine + 1)[Symbol.iterator](); !rows.next().done;) count++;
  if (count !== promised) throw new InputError(`it promises ${promised} flows, but ${count} follow`);
}
