import { z } from 'zod';
import { readNumber, readRate, readSize, readTime, type Exact } from '../kernels/spelling.js';

/** A number with a unit, turned exactly into a whole number of the base unit. */
function quantity(
  read: (text: string) => Exact | undefined,
  expected: string,
  base: string,
): z.ZodType<number> {
  const error = `expected ${expected}`;
  return z.union([z.string(), z.number()], { error }).transform((given, context) => {
    const amount = read(String(given));
    const whole = amount && amount.times % amount.over === 0n ? amount.times / amount.over : undefined;
    if (whole !== undefined && whole < 2n ** 53n) return Number(whole);
    const message = amount ? `expected a whole number of ${base} under 2^53` : error;
    context.addIssue({ code: 'custom', message, input: given });
    return z.NEVER;
  });
}

function readThousandths(text: string): Exact | undefined {
  const share = readNumber(text);
  return share && { ...share, times: 1000n * share.times };
}

export const duration = quantity(readTime, 'a time such as 20ms or 40us', 'nanoseconds');
export const bitRate = quantity(readRate, 'a rate such as 10Gbps', 'bits a second');
export const size = quantity(readSize, 'a size such as 512B or 4KiB', 'bytes');
export const percent = quantity(readThousandths, 'a share such as 80%', 'tenths of a percent');

/** Limits a quantity, with the limits written as a user would. */
export function between(unit: z.ZodType<number>, least: string, most: string): z.ZodType<number> {
  const [low, high] = [unit.parse(least), unit.parse(most)];
  return unit.refine((value) => value >= low && value <= high, { error: `must be from ${least} to ${most}` });
}

export const lineShare = z.union([z.number().gt(0).max(1), z.string().max(32)], {
  error: 'expected a share of the line, such as 25%, 0.25 or 1/4',
});

export const numberOrWord = z.union([z.number(), z.string()], { error: 'expected a number or a word' });
