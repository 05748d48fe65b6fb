import { InputError } from '../kernels/errors.js';
import { MAX_PORTS } from '../kernels/matrix.js';

/** One or more square matrices, in the file's own units. Rows are sources and columns destinations. */
export interface TrafficFile {
  readonly name: string;
  readonly format: string;
  readonly ports: number;
  readonly records: number;
  /** Row by row. Do not change it. */
  matrix(record: number): Float64Array;
}

export type Traffic = Omit<TrafficFile, 'name'>;

export interface ReadOptions {
  /** Whether a table is one matrix, or a matrix on each line. Default: told from its shape. */
  readonly layout?: 'matrix' | 'series' | undefined;
  /** Settles whether 1,234 is a fraction. */
  readonly decimal?: 'point' | 'comma' | undefined;
}

/** Larger values are not exact in a double, and neither are their sums. */
const LARGEST_VALUE = Number.MAX_SAFE_INTEGER;

/** Why a number cannot be an amount of traffic, if it cannot. */
export function faultOf(value: number): string | undefined {
  if (value < 0) return 'is negative';
  return value > LARGEST_VALUE ? 'is over the limit of 2^53' : undefined;
}

export function requirePorts(ports: number): number {
  if (ports > MAX_PORTS) throw new InputError(`it has ${ports} ports; the limit is ${MAX_PORTS}`);
  if (ports < 1) throw new InputError('it holds no matrix');
  return ports;
}

export function fromMatrices(format: string, ports: number, matrices: readonly Float64Array[]): Traffic {
  return { format, ports, records: matrices.length, matrix: (record) => matrices[record] };
}
