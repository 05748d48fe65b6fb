// Whether a first row and column that hold numbers are labels or traffic.
import { InputError } from '../../kernels/errors.js';
import { isDestinationWord, isSourceWord, wordsOfName } from './columns.js';
import { filledWidth, isLabel, type Row } from './fields.js';
import { counts, sharedLabels } from './grid.js';
import { isPlaceholder, isSureLabel } from './numbers.js';

export interface Reading {
  readonly labels: 'none' | 'columns' | 'both';
  readonly note?: string;
}

const DOUBT = 'its first row and column could be labels or traffic';
const AS_TRAFFIC: Reading = {
  labels: 'none',
  note: `${DOUBT}, and were read as traffic; if they are labels, pass --labels both`,
};
const AS_LABELS: Reading = {
  labels: 'both',
  note: `${DOUBT}, and were read as labels; if they are traffic, pass --labels none`,
};

const isWhole = (field: string): boolean => /^\d+(\.0*)?$/.test(field);
const isFraction = (field: string): boolean => /^\d+[.,]\d+$/.test(field);
const rises = (labels: readonly string[]): boolean =>
  labels.every((label, index) => index === 0 || Number(label) > Number(labels[index - 1]));
const isRun = (labels: readonly string[]): boolean =>
  labels.every((label, index) => Number(label) === Number(labels[0]) + index);

/** Of a table whose first row is not plainly a header. */
export function readingOf([first, ...body]: readonly Row[]): Reading {
  if (body.length < 2) return { labels: 'none' };
  const down = body.map(({ fields }) => fields[0]);
  // Printed with spaces, a header has no corner.
  if (body.every(({ fields }) => fields.length === first.fields.length + 1))
    return {
      labels:
        first.fields.every(isWhole) && 2 * sharedLabels(down, first.fields) > down.length ? 'both' : 'none',
    };
  // As pandas writes a frame without its index.
  if (
    first.fields[0] === '0' &&
    counts(first.fields) &&
    first.fields.length === body.length &&
    body.length > 2
  )
    return { labels: 'columns' };

  const [corner, ...across] = first.fields.slice(0, Math.max(1, filledWidth(first)));
  const isMarked = (field: string): boolean => field === '' || isPlaceholder(field);
  const isDiagonalMark =
    isMarked(corner) && body.every(({ fields }, index) => (fields[index + 1] ?? '') === corner);
  const shared = sharedLabels(down, across);
  // Fractions are labels only where both sides have them, as slot.port numbers or wavelengths.
  const takesFractions = !/\d/.test(corner) && 2 * shared > across.length;
  const isLabelling = (labels: string[]): boolean =>
    new Set(labels).size === labels.length &&
    labels.every((label) => isWhole(label) || isLabel(label) || (takesFractions && isFraction(label)));
  // A row of totals may have no label.
  const labelled = down.at(-1) === '' && !isDiagonalMark ? down.slice(0, -1) : down;
  if (across.length < 2 || !isLabelling(across) || !isLabelling(labelled)) return { labels: 'none' };

  if (isLabel(corner) && down.every(isLabel))
    return { labels: shared > 0 || (counts(across) && across.length === down.length) ? 'both' : 'none' };
  if (wordsOfName(corner).some((word) => isSourceWord(word) || isDestinationWord(word)))
    return { labels: 'both' };
  if (isSureLabel(corner) || (corner !== '' && !/\d/.test(corner) && !isDiagonalMark))
    return {
      labels:
        (across.every(isWhole) ? shared > 0 : 2 * shared >= across.length) ||
        (corner.length > 1 && rises(across) && rises(down))
          ? 'both'
          : 'none',
    };
  if (corner === '' && [...across, ...down].some(isSureLabel)) return { labels: 'both' };
  const isSameSet = shared === across.length && shared === labelled.length;
  if (corner === '' && !isDiagonalMark) {
    if (isSymmetricWith(across, body) && !rises(across)) return AS_TRAFFIC;
    if (isSameSet) return counts(across) ? { labels: 'both' } : AS_LABELS;
    // Where every zero is left blank, a blank corner says nothing.
    const inner = body.flatMap(({ fields }) => fields.slice(1, across.length + 1));
    if (
      inner.includes('') &&
      !inner.includes('0') &&
      across.length === down.length &&
      !(isRun(across) && isRun(down))
    )
      return AS_TRAFFIC;
    const isOrderly = rises(across) && rises(labelled) && (shared > 0 || (isRun(across) && isRun(labelled)));
    return isOrderly || (shared > 0 && across.length !== down.length) ? AS_LABELS : AS_TRAFFIC;
  }
  if (isDiagonalMark && isSameSet && across.length > 2 && rises(across) && !isSymmetricWith(across, body))
    return AS_LABELS;
  return across.length === down.length ? withFilledCorner(across, body, isSameSet) : { labels: 'none' };
}

/** A symmetric matrix has its first row down its side too. */
function isSymmetricWith(across: readonly string[], body: readonly Row[]): boolean {
  return (
    across.length === body.length &&
    body.every(
      ({ fields }, from) =>
        fields[0] === across[from] && across.every((_, to) => fields[to + 1] === body[to].fields[from + 1]),
    )
  );
}

/** Nothing marks them as labels, so they stay traffic unless they are too orderly for that. */
function withFilledCorner(across: readonly string[], body: readonly Row[], isSameSet: boolean): Reading {
  const down = body.map(({ fields }) => fields[0]);
  const inner = body.flatMap(({ fields }) => fields.slice(1, across.length + 1));
  const largest = inner.reduce((most, field) => Math.max(most, Number(field) || 0), 0);
  const least = Math.min(...[...across, ...down].map(Number));
  const [areLong, areRuns] = [across.length > 2, isRun(across) && isRun(down)];
  const [standApart, isSymmetric] = [largest > 0 && 2 * largest < least, isSymmetricWith(across, body)];
  const overlapInOrder = rises(across) && rises(down) && 2 * sharedLabels(down, across) > across.length;
  if (!isSameSet && !(areLong && (areRuns || overlapInOrder))) return { labels: 'none' };
  const isOrderly = isSameSet ? rises(across) || rises(down) : areRuns;
  if (isSymmetric ? standApart && areRuns && areLong : standApart || (areLong && isOrderly))
    throw new InputError(`${DOUBT}; pass --labels both or --labels none`);
  return !isSymmetric || (rises(across) && (areLong || (standApart && areRuns)))
    ? AS_TRAFFIC
    : { labels: 'none' };
}
