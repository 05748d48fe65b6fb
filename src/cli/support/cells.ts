// The rule by which a file's values become whole cells.
import type { Command } from 'commander';
import { nanoseconds, positiveNumber } from '../../contract/flags.js';
import { bitRate, size } from '../../contract/units.js';
import { InputError, quote } from '../../kernels/errors.js';
import { printable } from '../../kernels/text.js';
import type { TrafficFile } from '../../traffic/traffic-file.js';

export interface CellOptions {
  readonly scale: number;
  readonly cell?: string | undefined;
  readonly unit?: string | undefined;
  readonly interval?: number | undefined;
}

export function addCellOptions(command: Command): Command {
  return command
    .option('--scale <factor>', 'multiply every value by this', positiveNumber(), 1)
    .option('--cell <size>', "turn the file's bytes or rates into cells of this size, such as 512B")
    .option('--unit <unit>', "with --cell: the file's unit, such as MB, 100B or kbps (default: what it says)")
    .option(
      '--interval <time>',
      "with --cell: how long a rate lasts (default: the file's interval)",
      nanoseconds,
    );
}

/** Fractions are rounded up, so that no flow vanishes, and the user is told. */
export function toCells(file: TrafficFile, record: number, options: CellOptions): Float64Array {
  for (const note of file.notes ?? []) console.error(printable(`heddle: ${file.name}: ${note}`));
  const factor = options.scale * cellsPerValue(file, options);
  let fractions = 0;
  const cells = file.matrix(record).map((value) => {
    const product = value * factor;
    // Fifteen digits shed the error of the multiplication, which would round 0.07 × 100 up to 8.
    const exact = Number.isInteger(product) ? product : Number(product.toPrecision(15));
    const whole = Math.max(Math.ceil(exact), Math.sign(value));
    if (whole !== exact) fractions++;
    return whole;
  });
  if (fractions > 0)
    console.error(`heddle: ${printable(file.name)}: rounded ${fractions} values up to whole cells`);
  return cells;
}

function cellsPerValue(file: TrafficFile, options: CellOptions): number {
  if (options.cell === undefined) {
    if ((options.unit ?? options.interval) !== undefined)
      throw new InputError('--unit and --interval need --cell');
    return 1;
  }
  const cellBytes = size.safeParse(options.cell).data;
  if (!cellBytes) throw new InputError(`--cell must be a size such as 512B, not ${quote(options.cell)}`);
  const unit = options.unit ?? file.unit;
  if (unit === undefined)
    throw new InputError(`${file.name} does not state its unit; pass --unit, such as MB or kbps`);
  const amount = /^\d/.test(unit) ? unit : `1${unit}`;
  const [bytes, bitsPerSecond] = [size.safeParse(amount).data, bitRate.safeParse(amount).data];
  if (bytes && options.interval !== undefined)
    throw new InputError(`--interval is for rates, and ${unit} is a size`);
  if (bytes) return bytes / cellBytes;
  if (!bitsPerSecond)
    throw new InputError(`${quote(unit)} is no size or rate; pass --unit, such as MB or kbps`);
  const seconds = options.interval === undefined ? file.intervalSeconds : options.interval / 1e9;
  if (seconds === undefined) throw new InputError(`${file.name} holds rates; pass --interval, such as 20ms`);
  return (bitsPerSecond * seconds) / 8 / cellBytes;
}
