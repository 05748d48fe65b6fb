// How a measured figure is held to a published one. Every test here fails on NaN, and none accepts 0 for a positive figure.
import { heading, startTable, verdict } from '../support/report.js';

export interface Judgement {
  readonly accepted: string;
  readonly verdict: string;
}

/** Judges a row's measured figures, given the published ones as printed, with " / " between them. */
export type Judge = (measured: readonly number[], published: string) => Judgement;

export interface Figure {
  readonly judge?: Judge;
  readonly note?: string;
  readonly digits?: number;
}

/** With no judge, the figures must come out as printed. */
export type Row = (quantity: string, published: string, measured: readonly number[], figure?: Figure) => void;

function shown(values: readonly number[], digits: number): string {
  return values.map((value) => value.toLocaleString('en-US', { maximumFractionDigits: digits })).join(' / ');
}

function printedIn(published: string): string[] {
  return published.replaceAll(',', '').split(' / ');
}

function areNear(
  measured: readonly number[],
  wanted: readonly number[],
  slackOf: (index: number) => number,
): boolean {
  return (
    measured.length === wanted.length &&
    wanted.every((value, index) => Math.abs(measured[index] - value) <= slackOf(index))
  );
}

/** To within rounding at the last printed digit. */
export const asPrinted: Judge = (measured, published) => {
  const printed = printedIn(published);
  const halfDigit = (index: number): number => 0.5 * 10 ** -(printed[index].split('.').at(1)?.length ?? 0);
  return { accepted: 'as printed', verdict: verdict(areNear(measured, printed.map(Number), halfDigit)) };
};

export function withinShare(share: number): Judge {
  return (measured, published) => {
    const wanted = printedIn(published).map(Number);
    return {
      accepted: `within ${100 * share}%`,
      verdict: verdict(areNear(measured, wanted, (index) => share * wanted[index])),
    };
  };
}

/** One range for all the figures, or one for each. */
export function between(...ranges: [least: number, most: number][]): Judge {
  return (measured) => ({
    accepted: ranges.map((range) => shown(range, 5).replace(' / ', ' to ')).join(' / '),
    verdict: verdict(
      measured.every((value, index) => {
        const [least, most] = ranges[index % ranges.length];
        return value >= least && value <= most;
      }),
    ),
  });
}

/** A known difference from the paper. It never counts as met, and it is missed if it is no longer the stated one. */
export function differs(stated: readonly number[], share = 0.005): Judge {
  return (measured) => ({
    accepted: `stated: ${shown(stated, 4)}, within ${100 * share}%`,
    verdict: areNear(measured, stated, (index) => share * Math.abs(stated[index]))
      ? 'differs'
      : verdict(false),
  });
}

export const unjudged: Judge = () => ({ accepted: '', verdict: 'not judged' });

export function paper(title: string, ...sections: ((row: Row) => void)[]): void {
  heading(title);
  const print = startTable('quantity', 'published', 'measured', 'accepted', 'verdict', 'note');
  for (const section of sections) {
    section((quantity, published, measured, { judge = asPrinted, note = '', digits = 2 } = {}) => {
      const judgement = judge(measured, published);
      print(quantity, published, shown(measured, digits), judgement.accepted, judgement.verdict, note);
    });
  }
}
