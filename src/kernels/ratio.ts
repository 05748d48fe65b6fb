import { InputError, quote } from './errors.js';

/** An exact fraction in lowest terms, with a positive denominator. */
export interface Ratio {
  readonly numerator: number;
  readonly denominator: number;
}

export function ratio(numerator: number, denominator = 1): Ratio {
  let [divisor, rest] = [numerator, denominator];
  while (rest !== 0) [divisor, rest] = [rest, divisor % rest];
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** Reads "3/2" or "1.5" exactly. Anything else, or more than nine digits a side, gives undefined. */
export function parseRatio(text: string): Ratio | undefined {
  const fraction = /^(\d{1,9})\/([1-9]\d{0,8})$/.exec(text);
  if (fraction) return ratio(Number(fraction[1]), Number(fraction[2]));
  if (!/^\d{1,6}(\.\d{1,9})?$/.test(text)) return undefined;
  const [whole, decimals = ''] = text.split('.');
  return ratio(Number(whole + decimals), 10 ** decimals.length);
}

export function requireRatio(name: string, value: number | string): Ratio {
  const parsed = parseRatio(typeof value === 'number' ? value.toFixed(9) : value);
  if (parsed && parsed.numerator > 0) return parsed;
  throw new InputError(`${name} must be a positive number such as 1.5 or 3/2, not ${quote(value)}`);
}

export function toNumber({ numerator, denominator }: Ratio): number {
  return numerator / denominator;
}

export function floorTimes(whole: number, { numerator, denominator }: Ratio): number {
  return Number((BigInt(whole) * BigInt(numerator)) / BigInt(denominator));
}

export function ceilTimes(whole: number, { numerator, denominator }: Ratio): number {
  return Number((BigInt(whole) * BigInt(numerator) + BigInt(denominator - 1)) / BigInt(denominator));
}
