// The memories that the designs share, and the bounds on them.
import { count, type Bound, type ParameterSpec, type Setup } from '../../machines/setup.js';
import type { Gauge } from './events.js';
import type { Memory } from './logic/ledger.js';

type Default = NonNullable<Parameters<typeof count>[4]>;

export const inputCells = (byDefault: Default): ParameterSpec =>
  count('inputCells', "each input's memory", 1, 2 ** 24, byDefault);

export const outputCells = (byDefault: Default): ParameterSpec =>
  count('outputCells', "each output's memory", 0, 2 ** 24, byDefault);

/** A cell lost inside would block its flow for ever, so designs that keep order refuse cells at the line. */
export const BACKLOG_CELLS = count(
  'backlogCells',
  'the most cells in the whole switch for one output',
  1,
  2 ** 24,
  ({ ports }) => 4 * ports * ports + 64,
);

export function backlogMemory({ parameters }: Setup): Memory {
  const { ports, backlogCells } = parameters;
  // The spare frame of each input is for dummies.
  const totalCells = ports * (backlogCells + ports);
  return { totalCells, backlogCells, inputCells: totalCells, outputCells: backlogCells, ...parameters };
}

/** A high-water mark that is never passed. */
export const atMost = (gauge: Gauge, safe: number, isProven = true): Bound => ({ gauge, safe, isProven });

/** The same for a memory, whose parameter has the gauge's name. */
export const fitsIn = (gauge: Gauge, safe: number, isProven = true): Bound => ({
  ...atMost(gauge, safe, isProven),
  parameter: gauge,
});

export const IN_ORDER = atMost('reorderedCells', 0);
