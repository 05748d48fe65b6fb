// Finds the row and the column in which a spreadsheet has added up the others.
import { InputError, quote } from '../../kernels/errors.js';
import type { ReadOptions } from '../traffic-file.js';
import { counts, fitsPattern, sharedLabels, type Grid } from './grid.js';

/** The sums decide. Such a word only lets them be rougher, or be those of a single port. */
const TOTAL_WORDS = [
  /tota+l\p{L}{0,3}|totaux|sum|summ[ae]|somm[ae]|s[ou]ma/u,
  /gesamt\p{L}*|insgesamt|razem|celkem|toplam|yhteensä|összesen/u,
  /итого|всего|сумма|[σ∑]|合[计計]|总[计和]|總[計和]|総?計|합계|총계/u,
].map(({ source }) => source);
const TOTAL_WORD = new RegExp(`(^|\\P{L})(${TOTAL_WORDS.join('|')})(\\P{L}|$)`, 'iu');
const STATISTIC = /^(mean|average|avg|median|max(imum)?|min(imum)?|share|%)$/i;
/** As shares of the totals: how far rounding may have moved a sure fit, and one that is worth a note. */
const FIT = { sure: 0.03, possible: 0.15 };
/** Three significant figures. */
const FIGURES_SHARE = 0.005;

export function isTotal(field: string): boolean {
  return /^(grand |row |column )?(totals?|sum|all):?$/i.test(field);
}

export function isTotalWord(field: string): boolean {
  return isTotal(field) || TOTAL_WORD.test(field);
}

/** The rows of a grid, or its columns. */
interface Side {
  readonly name: 'row' | 'column';
  readonly count: number;
  readonly length: number;
  readonly labels: readonly string[] | undefined;
  /** Those of the other side. */
  readonly crossing: readonly string[] | undefined;
  at(index: number, along: number): number;
  isBlank(index: number, along: number): boolean;
}

interface Suspect {
  readonly side: Side;
  readonly index: number;
  readonly label: string | undefined;
  readonly misfit: number;
}

type Verdict = 'totals' | 'doubtful' | 'port';

export function withoutTotals(grid: Grid, choice: ReadOptions['totals']): { grid: Grid; notes: string[] } {
  if (choice === 'none') return { grid, notes: [] };
  const figures = sidesOf(grid).map((side) =>
    (side.labels ?? []).flatMap((label, index) =>
      STATISTIC.test(label) && side.crossing && !side.crossing.includes(label)
        ? { side, index, label, misfit: 0 }
        : [],
    ),
  );
  const plain = without(grid, figures.flat());
  const notes =
    figures.flat().length > 0
      ? [`${describe(figures.flat())} left out, as no traffic; --totals none keeps every row and column`]
      : [];
  if (choice) {
    const chosen = sidesOf(plain).filter(({ name }) => choice === 'both' || choice === name);
    return {
      grid: without(
        plain,
        chosen.map((side) => suspectOn(side) ?? lastOn(side)),
      ),
      notes,
    };
  }

  const suspects = sidesOf(plain).flatMap((side) => suspectOn(side) ?? []);
  const verdicts = suspects.map((suspect) =>
    judge(
      suspect,
      suspects.find((other) => other !== suspect),
    ),
  );
  const [totals, doubtful] = ['totals', 'doubtful'].map((verdict) =>
    suspects.filter((_, index) => verdicts[index] === verdict),
  );
  if (totals.length > 0) {
    const stale = totals.some(({ misfit }) => misfit === Infinity) ? ', though the sums do not agree' : '';
    notes.push(`${describe(totals)} left out as totals${stale}; if that is traffic, pass --totals none`);
  }
  // One row of totals may stand under another.
  const rest = without(plain, totals);
  if (totals.length > 0 && [...(rest.down ?? []), ...(rest.across ?? [])].some(isTotalWord)) {
    const again = withoutTotals(rest, undefined);
    return { grid: again.grid, notes: [...notes, ...again.notes] };
  }
  if (doubtful.length > 0) {
    const option = suspects.length > 1 ? 'both' : doubtful[0].side.name;
    notes.push(`${describe(doubtful)} read as traffic, but could be totals; if so, pass --totals ${option}`);
  }
  return { grid: rest, notes };
}

function sidesOf({ values, down, across, isBlank }: Grid): Side[] {
  const [rows, columns] = [values.length, values.at(0)?.length ?? 0];
  return [
    {
      name: 'row',
      count: rows,
      length: columns,
      labels: down,
      crossing: across,
      at: (row, column) => values[row][column],
      isBlank,
    },
    {
      name: 'column',
      count: columns,
      length: rows,
      labels: across,
      crossing: down,
      at: (column, row) => values[row][column],
      isBlank: (column, row) => isBlank(row, column),
    },
  ];
}

function lastOn(side: Side): Suspect {
  if (side.count < 2) throw new InputError(`--totals would leave it no ${side.name}`);
  return { side, index: side.count - 1, label: side.labels?.at(-1), misfit: Infinity };
}

/** One that is labelled as totals and adds up, else the last or the first if it adds up, else one so labelled. */
function suspectOn(side: Side): Suspect | undefined {
  const { count, labels = [] } = side;
  if (count < 2) return undefined;
  const worded = labels
    .flatMap((label, index) => (isTotalWord(label) ? index : []))
    .slice(-2)
    .reverse();
  const suspects = [...worded, count - 1, 0].map((index) => ({
    side,
    index,
    label: labels.at(index),
    misfit: misfitOf(side, index),
  }));
  const fitting = suspects.find(({ misfit }, place) => misfit <= (place < worded.length ? 1 : FIT.possible));
  return fitting ?? (worded.length > 0 ? suspects[0] : undefined);
}

/**
 * How far a row is from the sum of the others, as a share of it. Infinity if more than `staleCells` of its values are
 * further off than rounding can explain.
 */
function misfitOf(side: Side, index: number, staleCells = 0): number {
  let [off, all, stale] = [0, 0, 0];
  const others = new Float64Array(side.count - 1);
  for (let along = 0; along < side.length; along++) {
    // The corner where two totals meet is often left blank, or 0 like the rest of the diagonal.
    const isEmpty = side.count === side.length ? side.at(index, along) === 0 : side.isBlank(index, along);
    if (isEmpty && isCorner(side, index, along)) continue;
    for (let other = 0; other < others.length; other++)
      others[other] = side.at(other + Number(other >= index), along);
    const [total, sum] = [side.at(index, along), others.reduce((a, b) => a + b, 0)];
    const difference = Math.abs(total - sum);
    if (difference <= FIGURES_SHARE * total || difference <= roundingOf(others, total))
      [off, all] = [off + difference, all + total];
    else if (++stale > staleCells) return Infinity;
  }
  return all > 0 ? off / all : Infinity;
}

function isCorner({ count, length }: Side, index: number, along: number): boolean {
  return (index === count - 1 && along === length - 1) || (index === 0 && along === 0);
}

/** The most by which a printed total and the sum of its printed parts can differ. */
function roundingOf(parts: Float64Array, total: number): number {
  const stepOf = (value: number): number => 10 ** -(/\.(\d+)$/.exec(String(value))?.[1].length ?? 0);
  const step = parts.reduce((least, part) => Math.min(least, stepOf(part)), stepOf(total));
  return (parts.length * step + stepOf(total)) / 2;
}

/** `partner` is the suspect on the other side. */
function judge(suspect: Suspect, partner: Suspect | undefined): Verdict {
  const { side, index, label, misfit } = suspect;
  const name = label ?? (side.crossing?.length === side.count ? side.crossing[index] : undefined);
  const isPortLike = fitsPattern(name ?? '', (side.labels ?? side.crossing)?.toSpliced(index, 1) ?? []);
  if (name !== undefined && isTotalWord(name) && !isPortLike) {
    // A value may have been changed after the totals were typed.
    const mostlyAddsUp = misfitOf(side, index, Math.floor(side.length / 3)) < Infinity;
    const hasPartner = partner?.label === name && partner.misfit < Infinity;
    return mostlyAddsUp || hasPartner || (isTotal(name) && index === side.count - 1) ? 'totals' : 'doubtful';
  }
  // Of two rows, each is the sum of the rest whenever they are equal.
  if (side.count < 3 || misfit === Infinity) return 'port';

  const { labels, crossing } = side;
  // A side that is only numbered says nothing of which ports the other has.
  const isMatched =
    labels && crossing && (sharedLabels(labels, crossing) > 0 || !(counts(labels) || counts(crossing)));
  const standsAlone = isMatched ? sharedLabels([labels[index]], crossing) === 0 : side.count > side.length;
  if (standsAlone) {
    if (name === undefined && trueSums(suspect) === 0) return 'port';
    if (misfit > FIT.sure) return isPortLike || label === undefined ? 'port' : 'doubtful';
    return isPortLike ? 'doubtful' : 'totals';
  }

  // A port has both a row and a column, so both must add up.
  if (
    !partner ||
    partner.misfit === Infinity ||
    (!isMatched && (side.count !== side.length || partner.index !== index))
  )
    return 'port';
  const rest = Array.from({ length: Math.min(side.count, side.length) }, (_, port) => port).filter(
    (port) => port !== index,
  );
  const hasGrandTotal = side.at(index, partner.index) > 0 && trueSums(suspect) > 0;
  const isNamedApart = name !== undefined && !isPortLike;
  const isClose = Math.max(misfit, partner.misfit) <= FIT.sure;
  if (!isClose && !isNamedApart) return 'port';
  // As a port, it alone would send to itself, and as much as all the others send.
  if (hasGrandTotal && rest.every((port) => side.at(port, port) === 0)) return 'totals';
  const hasBlankCorner = side.isBlank(index, partner.index) && rest.length > 2 && trueSums(suspect) > 1;
  const isSure = isNamedApart
    ? hasGrandTotal || hasBlankCorner
    : name === undefined && hasGrandTotal && rest.length > 2;
  if (isClose && isSure) return 'totals';
  // Among three ports with an empty diagonal, two values that recur are enough to add up by chance.
  return hasGrandTotal || trueSums(suspect) > 0 ? 'doubtful' : 'port';
}

/** How many of its values are larger than any other in their line, and so are more than a copy of one. */
function trueSums({ side, index }: Suspect): number {
  const indices = (length: number): number[] => Array.from({ length }, (_, each) => each);
  const others = indices(side.count).toSpliced(index, 1);
  return indices(side.length).filter((along) =>
    others.every((other) => side.at(other, along) < side.at(index, along)),
  ).length;
}

function describe(suspects: readonly Suspect[]): string {
  const each = suspects.map(({ side, index, label }) =>
    label ? `the ${side.name} ${quote(label)}` : `the ${index === 0 ? 'first' : 'last'} ${side.name}`,
  );
  return `${each.join(' and ')} ${each.length > 1 ? 'were' : 'was'}`;
}

function without(grid: Grid, gone: readonly Suspect[]): Grid {
  if (gone.length === 0) return grid;
  const [rows, columns] = sidesOf(grid).map(({ name, count }) =>
    Array.from({ length: count }, (_, index) => index).filter(
      (index) => !gone.some((suspect) => suspect.side.name === name && suspect.index === index),
    ),
  );
  const { values, down, across } = grid;
  return {
    values: rows.map((row) => Float64Array.from(columns, (column) => values[row][column])),
    down: down && rows.map((row) => down[row]),
    across: across && columns.map((column) => across[column]),
    isBlank: (row, column) => grid.isBlank(rows[row], columns[column]),
  };
}
