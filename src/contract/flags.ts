// Parsers for the command line's flags.
import type { Command, Option } from 'commander';
import type { z } from 'zod';
import { InputError, quote } from '../kernels/errors.js';
import { approximate, readNumber } from '../kernels/spelling.js';
import { SWITCHING_MODES } from './schedule.js';
import { bitRate, duration, size } from './units.js';

/** Commander knows it by its code, and adds the flag's name. */
export class FlagError extends Error {
  readonly code = 'commander.invalidArgument';
}

export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.includes('%') ? NaN : (approximate(readNumber(text)) ?? NaN);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `, ${least} or more` : ` from ${least} to ${most}`;
    throw new FlagError(`Expected a whole number${range}.`);
  };
}

export function positiveNumber(most = Number.MAX_VALUE): (text: string) => number {
  return (text) => {
    const value = approximate(readNumber(text)) ?? Number(text);
    if (value > 0 && value <= most) return value;
    throw new FlagError(
      `Expected a number over 0${most === Number.MAX_VALUE ? '' : ` and at most ${most}`}.`,
    );
  };
}

/** A quantity in its base unit. */
export function inUnits(unit: z.ZodType<number>, expected: string, least = 1): (text: string) => number {
  return (text) => {
    const { data = -1 } = unit.safeParse(text);
    if (data >= least) return data;
    throw new FlagError(`Expected ${expected}.`);
  };
}

export const nanoseconds = inUnits(duration, 'a time such as 10s or 500ms');
export const bitsPerSecond = inUnits(bitRate, 'a rate such as 100Gbps');
export const bytes = inUnits(size, 'a size such as 64B or 2MiB');
export const port = wholeNumber(0, 65_535);
export const seed = wholeNumber(0, 2 ** 32 - 1);

export function switchingOption(command: Command): Option {
  return command
    .createOption('--switching <mode>', 'what a reconfiguration blocks (default: simultaneous)')
    .choices(SWITCHING_MODES);
}

export interface JsonOption {
  readonly json?: boolean;
}

export const JSON_FLAG = ['--json', 'print one JSON value and nothing else'] as const;

/** For flags that are read after parsing: a quantity that is more than 0. */
export function requireQuantity(
  flag: string,
  text: unknown,
  unit: z.ZodType<number>,
  example: string,
): number {
  const { data } = unit.safeParse(text);
  if (!data) throw new InputError(`${flag} must be ${example}, not ${quote(text)}`);
  return data;
}

export function lineOf(lineRate: unknown, cell: unknown): { slotNs: number; cellBytes: number } {
  const rate = requireQuantity('--line-rate', lineRate, bitRate, 'a rate such as 10Gbps');
  const cellBytes = requireQuantity('--cell', cell, size, 'a size such as 64B');
  return { slotNs: (8e9 * cellBytes) / rate, cellBytes };
}
