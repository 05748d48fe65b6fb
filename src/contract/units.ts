import { z } from 'zod';

const NANOSECONDS = { ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9, min: 60e9, h: 3600e9 };
const BITS_PER_SECOND = { bps: 1, kbps: 1e3, Mbps: 1e6, Gbps: 1e9, Tbps: 1e12 };
const BYTES = { B: 1, kB: 1e3, MB: 1e6, GB: 1e9, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };
const PER_MILLE = { '%': 10 };

/** A number with a unit, turned exactly into a whole number of the base unit. */
function quantity(units: Record<string, number>, expected: string, base: string): z.ZodType<number, string> {
  const pattern = new RegExp(`^(\\d{1,12})(?:\\.(\\d{1,9}))? ?(${Object.keys(units).join('|')})$`);
  const error = `expected ${expected}`;
  return z
    .string({ error })
    .regex(pattern, { error })
    .transform((text, context) => {
      const [, whole, decimals = '', unit] = pattern.exec(text) ?? [];
      const [scaled, divisor] = [
        BigInt(whole + decimals) * BigInt(units[unit]),
        10n ** BigInt(decimals.length),
      ];
      if (scaled % divisor === 0n && scaled / divisor < 2n ** 53n) return Number(scaled / divisor);
      context.addIssue({
        code: 'custom',
        message: `expected a whole number of ${base} under 2^53`,
        input: text,
      });
      return z.NEVER;
    });
}

export const duration = quantity(NANOSECONDS, 'a time such as 20ms or 40us', 'nanoseconds');
export const bitRate = quantity(BITS_PER_SECOND, 'a rate such as 10Gbps', 'bits a second');
export const size = quantity(BYTES, 'a size such as 512B or 4KiB', 'bytes');
export const percent = quantity(PER_MILLE, 'a share such as 80%', 'tenths of a percent');

/** Limits a quantity, with the limits written as a user would. */
export function between(
  unit: z.ZodType<number, string>,
  least: string,
  most: string,
): z.ZodType<number, string> {
  const [low, high] = [unit.parse(least), unit.parse(most)];
  return unit.refine((value) => value >= low && value <= high, { error: `must be from ${least} to ${most}` });
}

export const lineShare = z.union([z.number().gt(0).max(1), z.string().max(32)], {
  error: 'expected a share of the line, such as 0.25 or 1/4',
});

export const numberOrWord = z.union([z.number(), z.string()], { error: 'expected a number or a word' });
