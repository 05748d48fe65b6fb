import { InputError, quote } from './errors.js';
import { readNumber } from './spelling.js';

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

/** Reads "3/2", "1.5" or "150%" exactly. Anything else, or too many digits to keep exact, gives undefined. */
export function parseRatio(text: string): Ratio | undefined {
  const exact = readNumber(text);
  if (!exact || text.includes(',') || exact.times >= 10n ** 15n || exact.over > 10n ** 9n) return undefined;
  const parsed = ratio(Number(exact.times), Number(exact.over));
  return toNumber(parsed) < 1e9 ? parsed : undefined;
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
