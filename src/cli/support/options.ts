import { InvalidArgumentError, Option } from 'commander';
import { duration } from '../../contract/units.js';
import { SWITCHING_MODES } from '../../contract/schedule.js';

export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `, ${least} or more` : ` from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number${range}.`);
  };
}

export function positiveNumber(most = Number.MAX_VALUE): (text: string) => number {
  return (text) => {
    if (Number(text) > 0 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `Expected a number over 0${most === Number.MAX_VALUE ? '' : ` and at most ${most}`}.`,
    );
  };
}

export function nanoseconds(text: string): number {
  const { data } = duration.safeParse(text);
  if (data) return data;
  throw new InvalidArgumentError('Expected a time such as 10s or 500ms.');
}

export const port = wholeNumber(0, 65_535);
export const seed = wholeNumber(0, 2 ** 32 - 1);

export function switchingOption(): Option {
  return new Option('--switching <mode>', 'what a set-up blocks (default: simultaneous)').choices(
    SWITCHING_MODES,
  );
}
