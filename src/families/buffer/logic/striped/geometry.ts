import { InputError } from '../../../../kernels/errors.js';
import { count, type ParameterSpec } from '../../../../machines/setup.js';
import { QUEUES, type WorstCase } from '../../design.js';

export const MOST_SIZE = 2 ** 30;

/** What every design that stripes its flows over parallel DRAMs begins with. */
export const GEOMETRY: readonly ParameterSpec[] = [
  QUEUES,
  count('drams', 'k, the DRAMs or banks that work in parallel', 1, 1024),
  count('blockBytes', 'b, what one DRAM access moves', 1, 2 ** 16, 64),
];

export const DRAM_BLOCKS = count(
  'dramBlocks',
  'the capacity of each DRAM, past which arrivals are refused',
  1,
  MOST_SIZE,
  ({ queues }) => 4 * queues + 64,
);

/** Every such design's gauges begin with its tail's. */
export const TAIL_GAUGES = ['tailBlocks', 'dramQueueBlocks', 'writeSlots'] as const;
export const TAIL_BLOCKS = 0;
export const DRAM_QUEUE_BLOCKS = 1;
export const WRITE_SLOTS = 2;

export interface TailShape {
  readonly queues: number;
  readonly drams: number;
  readonly blockUnits: number;
  readonly accessSlots: number;
  /** The most full blocks that may wait, in all and for one DRAM. */
  readonly tailBlocks: number;
  readonly dramQueueBlocks: number;
}

/** The step of a flow's rotation: (dram + 1) mod drams, with no division or branch. */
export function dramAfter(dram: number, drams: number): number {
  return (dram + 1) & ((dram + 1 - drams) >> 31);
}

/** The worst case of a size whose gauge has the same name. There is none where nothing is needed. */
export function filling(pattern: string, slots: number, parameter: string, peak: number): WorstCase[] {
  return peak > 0 ? [{ pattern, slots, parameter, gauge: parameter, peak }] : [];
}

export function requireSlotful(what: 'an arrival' | 'a request', units: number, most: number): void {
  if (units < 1 || units > most) throw tooLarge(what, units, most);
}

/** Apart, so that the check stays small enough to be inlined. */
function tooLarge(what: string, units: number, most: number): InputError {
  return new InputError(`${what} of ${units} units does not fit a slot, which carries 1 to ${most}`);
}
