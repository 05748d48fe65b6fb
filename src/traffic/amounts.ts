// What a file's values stand for.
import { InputError, quote } from '../kernels/errors.js';
import { approximate, readRate, readSize } from '../kernels/spelling.js';
import type { TrafficFile } from './traffic-file.js';

/** Overrides what a file says of itself. */
export interface AmountOptions {
  /** Such as MB, 100B or Gb/s. */
  readonly unit?: string | undefined;
  /** In nanoseconds: the time that one matrix covers. */
  readonly interval?: number | undefined;
}

/** A value of 1 is so many bits, or so many bits a second. */
export interface Measure {
  readonly bits: number;
  readonly isRate: boolean;
}

export function measureOf(unit: string): Measure {
  const amount = /^[\d.]/.test(unit) ? unit : `1${unit}`;
  const isRate = /(ps|\/s|\/sec)$/i.test(unit);
  const bits = isRate ? approximate(readRate(amount)) : 8 * (approximate(readSize(amount)) ?? 0);
  if (!bits) throw new InputError(`${quote(unit)} is no size or rate; pass --unit, such as MB or kbps`);
  return { bits, isRate };
}

export function secondsOf(file: TrafficFile, { interval }: AmountOptions): number | undefined {
  return interval === undefined ? file.intervalSeconds : interval / 1e9;
}

/** The bits a second that a value of 1 stands for, or else what is missing to tell. */
export function rateOfValue(file: TrafficFile, options: AmountOptions): number | string {
  const unit = options.unit ?? file.unit;
  if (unit === undefined) return `${file.name} does not state its unit; pass --unit, such as Gb/s`;
  const { bits, isRate } = measureOf(unit);
  const seconds = isRate ? 1 : secondsOf(file, options);
  if (seconds) return bits / seconds;
  return `${file.name} does not say over what time its ${unit} were counted; pass --interval, such as 5min`;
}
