// The rule by which a file's values become whole cells.
import type { Command } from 'commander';
import { bytes, nanoseconds, positiveNumber } from '../../contract/flags.js';
import { InputError } from '../../kernels/errors.js';
import { percentText, sizeText, timeText } from '../../kernels/spelling.js';
import { measureOf, secondsOf, type AmountOptions } from '../../traffic/amounts.js';
import { busiestPortOf, summaryOf } from '../../traffic/records.js';
import { notesOn, type TrafficFile } from '../../traffic/traffic-file.js';
import type { Timing } from './fabric-options.js';
import { remark } from './output.js';

export interface CellOptions extends AmountOptions {
  readonly scale: number;
  readonly load?: number | undefined;
  readonly cell?: number | undefined;
}

export interface CellScale {
  readonly timing: Timing | undefined;
  /** What a port can send in a frame, if there is a frame. */
  readonly lineCells: number | undefined;
}

export function addCellOptions(command: Command): Command {
  return command
    .option('--unit <unit>', "what the file's values are, such as Gb/s, MB or 100B (default: what it says)")
    .option(
      '--interval <time>',
      "the time that one matrix covers (default: the file's, or a frame)",
      nanoseconds,
    )
    .option('--cell <size>', 'the size of a cell (default with --line-rate: 64B)', bytes)
    .option('--scale <factor>', 'multiply every value by this', positiveNumber(), 1)
    .option(
      '--load <share>',
      'scale the file so that its busiest port is this full, such as 80%',
      positiveNumber(16),
    );
}

/** Fractions are rounded up, so that no flow vanishes. The user is told, unless cells are too small to matter. */
export function toCells(
  file: TrafficFile,
  record: number,
  options: CellOptions,
  scale: CellScale,
): Float64Array {
  notesOn(file).forEach(remark);
  const values = file.matrix(record);
  const { load } = options;
  const factor =
    options.scale *
    (load === undefined ? cellsPerValue(file, options, scale) : cellsAtLoad(file, values, load, scale));
  let [fractions, added, total] = [0, 0, 0];
  const cells = values.map((value) => {
    const product = value * factor;
    // Fifteen digits shed the error of the multiplication, which would round 0.07 × 100 up to 8.
    const exact = Number.isInteger(product) ? product : Number(product.toPrecision(15));
    const whole = Math.max(Math.ceil(exact), Math.sign(value));
    if (whole !== exact) fractions++;
    added += whole - exact;
    total += whole;
    return whole;
  });
  if (fractions > 0 && (!scale.timing || added > total / 1000))
    remark(`${file.name}: rounded ${fractions} values up to whole cells`);
  return cells;
}

function cellsAtLoad(
  file: TrafficFile,
  values: Float64Array,
  load: number,
  { lineCells }: CellScale,
): number {
  if (lineCells === undefined) throw new InputError('--load is a share of a frame; give --frame');
  const busiest = busiestPortOf(summaryOf(file.ports, values));
  if (busiest === 0) throw new InputError(`${file.name} holds no traffic to scale to ${percentText(load)}`);
  return (load * lineCells) / busiest;
}

function cellsPerValue(file: TrafficFile, options: CellOptions, { timing }: CellScale): number {
  const cellBytes = timing?.cellBytes ?? options.cell;
  const unit = options.unit ?? file.unit;
  if (cellBytes === undefined) {
    if ((options.unit ?? options.interval) !== undefined)
      throw new InputError('--unit and --interval need --cell or --line-rate');
    return 1;
  }
  if (unit === undefined && (!timing || options.interval !== undefined))
    throw new InputError(`${file.name} does not state its unit; pass --unit, such as MB or kbps`);
  if (unit === undefined) {
    const others = `--unit, such as Gb/s or MB${timing?.frameNs ? ', or --load, such as 80%' : ''}`;
    remark(
      `${file.name} states no unit, so its values are taken as cells of ${sizeText(cellBytes)}; to change that, pass ${others}`,
    );
  }
  if (unit === undefined || unit === 'cells') return 1;

  const { bits, isRate } = measureOf(unit);
  const cells = bits / 8 / cellBytes;
  const seconds = secondsOf(file, options);
  const frameSeconds = timing?.frameNs && timing.frameNs / 1e9;
  if (isRate) {
    const lasting = frameSeconds ?? seconds;
    if (lasting === undefined)
      throw new InputError(
        `${file.name} holds rates; pass ${timing ? '--frame or ' : ''}--interval, such as 20ms`,
      );
    return cells * lasting;
  }
  if (frameSeconds === undefined && options.interval !== undefined)
    throw new InputError(`--interval is for rates, or for use with --frame, and ${unit} is a size`);
  if (frameSeconds === undefined) return cells;
  if (seconds === undefined) {
    remark(
      `${file.name} is taken as the traffic of one frame; if it was counted over longer, pass --interval`,
    );
    return cells;
  }
  if (options.interval === undefined)
    remark(`${file.name} was counted over ${timeText(seconds * 1e9)}, so one frame's part of it is planned`);
  return (cells * frameSeconds) / seconds;
}
