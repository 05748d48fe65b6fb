// Turns a rectangle of values into a square matrix, by the labels of its rows and columns.
import { InputError, quote } from '../../kernels/errors.js';
import {
  fromMatrices,
  noted,
  quoteAll,
  requirePorts,
  requireName,
  type ReadOptions,
  type Traffic,
} from '../traffic-file.js';
import { isDestinationWord, isSourceWord } from './columns.js';
import { unitOf } from './units.js';

export interface Grid {
  readonly values: readonly Float64Array[];
  /** The labels of the rows and of the columns, where there are any. */
  readonly down?: readonly string[] | undefined;
  readonly across?: readonly string[] | undefined;
  /** Whether the file has nothing there, not even a 0. */
  readonly isBlank: (row: number, column: number) => boolean;
}

type Key = (label: string) => string;

const exactly: Key = (label) =>
  label
    .normalize('NFKC')
    .trim()
    .replace(/^0*(\d+)(\.0*)?$/, '$1');
const withoutUnit: Key = (label) =>
  exactly(label.replace(/\s*[([][^()[\]]*[)\]]$/, (end) => (unitOf(end) ? '' : end)));
/** In any case, and with any spaces or marks between words: R writes "New York" as New.York. */
const loosely: Key = (label) =>
  withoutUnit(label)
    .toLowerCase()
    .replace(/[\s._-]+/g, ' ');
/** "in 3" and "out 3", or "from A" and "A", are one port. */
const withoutDirection: Key = (label) => {
  const words: string[] = loosely(label).match(/\p{L}+|\d+/gu) ?? [];
  const isDirection = (word: string): boolean => isSourceWord(word) || isDestinationWord(word);
  const place = [0, words.length - 1].find((end) => words.length > 1 && isDirection(words[end]));
  return (place === undefined ? words : words.toSpliced(place, 1)).join(' ');
};

/** The strictest way of comparing labels that pairs the most rows with columns, and merges no two of one side. */
function keyFor(down: readonly string[], across: readonly string[]): { key: Key; shared: number } {
  const ways = [exactly, withoutUnit, loosely, withoutDirection].map((key) => {
    const [rows, columns] = [new Set(down.map(key)), new Set(across.map(key))];
    const merges =
      rows.size < new Set(down.map(exactly)).size || columns.size < new Set(across.map(exactly)).size;
    return {
      key,
      shared: merges ? -1 : [...rows].filter((label) => label !== '' && columns.has(label)).length,
    };
  });
  return ways.reduce((best, way) => (way.shared > best.shared ? way : best));
}

/** Whether one label is the other with some more words or marks, as "Paris" and "2 (Paris)". */
function isDressed(...labels: [string, string]): boolean {
  const [shorter, longer] = labels
    .map((label) => ` ${(label.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join(' ')} `)
    .sort((a, b) => a.length - b.length);
  return shorter.trim() !== '' && longer.includes(shorter);
}

/** How many of the rows' labels also label a column. */
export function sharedLabels(down: readonly string[], across: readonly string[]): number {
  return keyFor(down, across).shared;
}

/** Whether the others are all of one make, such as A, B, C or tor1, tor2, and this label is too. */
export function fitsPattern(label: string, others: readonly string[]): boolean {
  const makeOf = (text: string): string =>
    text
      .toLowerCase()
      .replace(/^[a-z]$/, 'a')
      .replace(/\d+/g, '0');
  return label !== '' && others.length > 0 && others.every((other) => makeOf(other) === makeOf(label));
}

/** 0, 1, 2… or 1, 2, 3… */
export function counts(labels: readonly string[]): boolean {
  const base = Number(labels[0]);
  return (
    (base === 0 || base === 1) && labels.every((label, index) => exactly(label) === String(base + index))
  );
}

/** Undefined if the values can only be placed by position, and are not square. */
export function placed(format: string, grid: Grid, { match }: ReadOptions): Traffic | undefined {
  const { values, down, across } = grid;
  const isSquare = values.length === values.at(0)?.length;
  if (down && across && match !== 'position') {
    const { key, shared } = keyFor(down, across);
    const isSameOrder = isSquare && down.every((label, index) => key(label) === key(across[index]));
    // Programs number the side that has no names: pandas from 0, and R as V1, V2…
    const isNumbering = (labels: readonly string[]): boolean =>
      counts(labels.map((label) => label.replace(/^[VX]/, '')));
    const hasNames = ![...down, ...across].every((label) => /^\d+$/.test(label));
    const isHalfNamed =
      shared === 0 && isSquare && !match && hasNames && (isNumbering(across) || counts(down));
    const isInOrder = !down.every((label) => /^\d+$/.test(label)) || counts(down);
    if (
      isSquare &&
      !isSameOrder &&
      !match &&
      shared < down.length &&
      down.every((label, index) => isDressed(label, across[index]))
    ) {
      const matrix = placed(format, grid, { match: 'position' });
      return (
        matrix &&
        noted(
          matrix,
          'its rows and columns are labelled nearly alike, and were paired in order; if they are different ports, pass --match labels',
        )
      );
    }
    if (!(isSameOrder && isInOrder) && !isHalfNamed) return byLabels(format, values, down, across, key);
  }
  if (!isSquare) return undefined;
  const ports = requirePorts(values.length);
  const cells = new Float64Array(ports * ports);
  values.forEach((row, index) => {
    cells.set(row, index * ports);
  });
  const names = [down, across].find((labels) => labels && !counts(labels))?.map(requireName);
  return { ...fromMatrices(format, ports, [cells]), names };
}

/** The ports are the rows, and then the columns that are no row. Numbers are put in order. */
function byLabels(
  format: string,
  values: Grid['values'],
  down: readonly string[],
  across: readonly string[],
  key: Key,
): Traffic {
  const [rows, columns] = [keysOf(down, key, 'row'), keysOf(across, key, 'column')];
  const order = [...new Set([...rows.keys(), ...columns.keys()])];
  if (order.every((label) => /^\d+$/.test(label))) order.sort((a, b) => Number(a) - Number(b));
  const ports = requirePorts(order.length);
  const places = new Map(order.map((label, port) => [label, port]));
  const [rowPorts, columnPorts] = [rows, columns].map((side) =>
    [...side.keys()].map((label) => places.get(label) ?? 0),
  );
  const cells = new Float64Array(ports * ports);
  values.forEach((row, index) => {
    row.forEach((value, column) => {
      cells[rowPorts[index] * ports + columnPorts[column]] = value;
    });
  });
  const names = order.map((label) => requireName(rows.get(label) ?? columns.get(label) ?? ''));
  const lacking = (side: Map<string, string>, name: string): string[] => {
    const missing = names.filter((_, port) => !side.has(order[port]));
    return missing.length > 0 ? [`no ${name} for ${quoteAll(missing)}`] : [];
  };
  const gaps = [...lacking(rows, 'row'), ...lacking(columns, 'column')];
  const other =
    down.length === across.length
      ? '; if each row and the column in its position are one port, pass --match position'
      : '';
  return noted(
    { ...fromMatrices(format, ports, [cells]), names: counts(names) ? undefined : names },
    gaps.length > 0 && `it has ${gaps.join(' and ')}, so its labels make ${ports} ports${other}`,
  );
}

/** Each label under its key, in order. */
function keysOf(labels: readonly string[], key: Key, side: string): Map<string, string> {
  const keys = new Map<string, string>();
  for (const [index, label] of labels.entries()) {
    if (label === '' || keys.has(key(label))) {
      const fault =
        label === ''
          ? `${side} ${index + 1} of its values has no label`
          : `two ${side}s are labelled ${quote(label)}`;
      throw new InputError(`${fault}; give each port a label of its own, or pass --match position`);
    }
    keys.set(key(label), label);
  }
  return keys;
}
