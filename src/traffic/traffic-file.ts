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
  /** In nanoseconds. The coflows that arrive within each such time make one matrix. */
  readonly window?: number | undefined;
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
