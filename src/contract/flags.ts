// Parsers for the command line's flags.
import type { Command, Option } from 'commander';
import type { z } from 'zod';
import { InputError, quote } from '../kernels/errors.js';
import { SWITCHING_MODES } from './schedule.js';
import { bitRate, duration, size } from './units.js';

/** Commander knows it by its code, and adds the flag's name. */
export class FlagError extends Error {
  readonly code = 'commander.invalidArgument';
}

export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `, ${least} or more` : ` from ${least} to ${most}`;
    throw new FlagError(`Expected a whole number${range}.`);
  };
}

export function positiveNumber(most = Number.MAX_VALUE): (text: string) => number {
  return (text) => {
    if (Number(text) > 0 && Number(text) <= most) return Number(text);
    throw new FlagError(
      `Expected a number over 0${most === Number.MAX_VALUE ? '' : ` and at most ${most}`}.`,
    );
  };
}

export function nanoseconds(text: string): number {
  const { data } = duration.safeParse(text);
  if (data) return data;
  throw new FlagError('Expected a time such as 10s or 500ms.');
}

export const port = wholeNumber(0, 65_535);
export const seed = wholeNumber(0, 2 ** 32 - 1);

export function switchingOption(command: Command): Option {
  return command
    .createOption('--switching <mode>', 'what a set-up blocks (default: simultaneous)')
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
  unit: z.ZodType<number, string>,
  example: string,
): number {
  const { data } = unit.safeParse(text);
  if (!data) throw new InputError(`${flag} must be ${example}, not ${quote(text)}`);
  return data;
}

export function lineOf(lineRate: unknown, cell: unknown): { slotNs: number; cellBytes: number } {
  const bitsPerSecond = requireQuantity('--line-rate', lineRate, bitRate, 'a rate such as 10Gbps');
  const cellBytes = requireQuantity('--cell', cell, size, 'a size such as 64B');
  return { slotNs: (8e9 * cellBytes) / bitsPerSecond, cellBytes };
}
