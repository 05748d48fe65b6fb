import { InputError, quote } from '../kernels/errors.js';
import { MAX_PORTS } from '../kernels/matrix.js';

/** One or more square matrices, in the file's own units. Rows are sources and columns destinations. */
export interface TrafficFile {
  readonly name: string;
  readonly format: string;
  readonly ports: number;
  readonly records: number;
  /** Such as kbps or MB, if the file says. */
  readonly unit?: string | undefined;
  /** The time that a record covers, if the file says. */
  readonly intervalSeconds?: number | undefined;
  /** By port, if the file names them. */
  readonly names?: readonly string[] | undefined;
  /** What was assumed in reading it, each with the option that settles that. */
  readonly notes?: readonly string[] | undefined;
  /** Row by row. Do not change it. A long file is read as it goes, so ask in order. */
  matrix(record: number): Float64Array;
}

export type Traffic = Omit<TrafficFile, 'name'>;

export const LAYOUTS = ['matrix', 'series', 'list'] as const;
export const LABELS = ['none', 'rows', 'columns', 'both'] as const;
export const TOTALS = ['none', 'row', 'column', 'both'] as const;
export const MATCHES = ['labels', 'position'] as const;
export const ORIENTS = ['rows', 'columns'] as const;

/** Each settles something that a file may leave open. */
export interface ReadOptions {
  /** Whether a table is one matrix, a matrix on each line, or source, destination and value on each line. */
  readonly layout?: (typeof LAYOUTS)[number] | undefined;
  /** Whether 1,234 is a fraction. */
  readonly decimal?: 'point' | 'comma' | undefined;
  /** For a list that does not name every port. */
  readonly ports?: number | undefined;
  /** Whether a list counts its ports from 0 or from 1. */
  readonly firstPort?: number | undefined;
  /** In nanoseconds. The coflows, or the lines of a timed list, within each such time make one matrix. */
  readonly window?: number | undefined;
  /** Whether a table's rows start with a label, its columns do, or both. */
  readonly labels?: (typeof LABELS)[number] | undefined;
  /** Whether a row and a column are one port because they have one label, or because they have one position. */
  readonly match?: (typeof MATCHES)[number] | undefined;
  /** Whether a table has a row of totals, a column of them, or both. */
  readonly totals?: (typeof TOTALS)[number] | undefined;
  /** Whether the sources are the file's rows, as usual, or its columns. The outer keys of nested JSON count as rows. */
  readonly orient?: (typeof ORIENTS)[number] | undefined;
  /** A word that stands for no traffic, such as NaN. */
  readonly empty?: string | undefined;
  /** The column of a list that holds the traffic, by its name or by its number from 1. */
  readonly column?: string | number | undefined;
  readonly sourceColumn?: string | number | undefined;
  readonly destinationColumn?: string | number | undefined;
  readonly timeColumn?: string | number | undefined;
  /** Of a workbook, by its name or by its number from 1. */
  readonly sheet?: string | number | undefined;
  /** The name of an array in an .npz file, a key in JSON, or a variable in MATLAB or Python text. */
  readonly array?: string | undefined;
}

/** Larger values are not exact in a double, and neither are their sums. */
const LARGEST_VALUE = Number.MAX_SAFE_INTEGER;

/** Why a number cannot be an amount of traffic, if it cannot. */
export function faultOf(value: number): string | undefined {
  if (Number.isNaN(value)) return 'is not a number';
  if (value < 0) return 'is negative';
  return value > LARGEST_VALUE ? 'is over the limit of 2^53' : undefined;
}

export const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A number as a program writes it. */
export function amountOf(text: string, where: string): number {
  const value = NUMBER.test(text) ? Number(text) : NaN;
  const fault = faultOf(value);
  if (fault) throw new InputError(`${where}: ${quote(text)} ${fault}`);
  return value;
}

export function requirePorts(ports: number): number {
  if (ports > MAX_PORTS) throw new InputError(`it has ${ports} ports; the limit is ${MAX_PORTS}`);
  if (ports < 1) throw new InputError('it holds no matrix');
  return ports;
}

export function fromMatrices(format: string, ports: number, matrices: readonly Float64Array[]): Traffic {
  return { format, ports, records: matrices.length, matrix: (record) => matrices[record] };
}

/** The same traffic, with those of the notes that there are after its own. */
export function noted(traffic: Traffic, ...added: (string | false | undefined)[]): Traffic {
  const notes = [...(traffic.notes ?? []), ...added.filter((note) => typeof note === 'string')];
  return { ...traffic, notes: notes.length > 0 ? notes : undefined };
}

const MOST_NAME_CHARACTERS = 256;

export function requireName(name: string): string {
  if (name.length <= MOST_NAME_CHARACTERS) return name;
  throw new InputError(`the name ${quote(name)} is over the limit of ${MOST_NAME_CHARACTERS} characters`);
}

const MOST_QUOTED = 8;

export function quoteAll(names: readonly string[]): string {
  const rest = names.length - MOST_QUOTED;
  return names.slice(0, MOST_QUOTED).map(quote).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** The place of what the user chose by name, in any case, or by its number from 1. It is -1 if there is none. */
export function placeOfChoice(choice: string | number, names: readonly string[]): number {
  const wanted = String(choice);
  const places = [
    names.indexOf(wanted),
    names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase()),
    /^\d+$/.test(wanted) && Number(wanted) <= names.length ? Number(wanted) - 1 : -1,
  ];
  return places.find((place) => place >= 0) ?? -1;
}

/** For a command to show: each note with the file's name before it. */
export function notesOn({ name, notes = [] }: TrafficFile): string[] {
  return notes.map((note) => `${name}: ${note}`);
}

/** For a file with several arrays, of which none is plainly the traffic. */
export function whichArray(names: readonly string[], example: string): InputError {
  const shown = /^\w+$/.test(example) ? example : 'NAME';
  return new InputError(`it holds ${quoteAll(names)}; say which is the traffic, as in --array ${shown}`);
}
