// Where a table's numbers are, among its titles, labels and notes.
import { InputError } from '../../kernels/errors.js';
import { NUMBER, type ReadOptions } from '../traffic-file.js';
import { filledWidth, isLabel, type Row, type Table } from './fields.js';
import { counts, fitsPattern, sharedLabels } from './grid.js';
import { isPlaceholder } from './numbers.js';
import { readingOf } from './numeric-labels.js';

export interface Body {
  readonly rows: Row[];
  /** 1 if each row starts with its label. */
  readonly firstColumn: number;
  /** The columns' labels, from `firstColumn` on. */
  readonly across?: string[] | undefined;
  /** What stands above the rows' labels. */
  readonly corner?: string | undefined;
  /** Titles, and any other rows that are neither labels nor traffic. */
  readonly captions: Row[];
  readonly note?: string | undefined;
}

const filledIn = ({ fields }: Row): string[] => fields.filter((field) => field !== '');
const isName = (field: string): boolean => field !== '' && !NUMBER.test(field) && !isPlaceholder(field);

export function bodyOf({ head: table, hasMore, separator }: Table, labels: ReadOptions['labels']): Body {
  const all = hasMore ? table : withoutNotes(table);
  const width = all[all.length - 1].fields.length;
  let first = all.findIndex((row, index) => index === all.length - 1 || !isHeading(row, index, width));
  let headerIndex = all
    .slice(0, first)
    .findLastIndex(
      (row) =>
        couldBeHeader(row, all.slice(first)) && !(separator === ' ' && isSentence(row, all.slice(first))),
    );
  const reading = labels === undefined && headerIndex < 0 ? readingOf(all.slice(first)) : undefined;
  const stated = labels ?? (reading?.labels === 'none' ? undefined : reading?.labels);
  if (stated === 'none' || stated === 'rows') headerIndex = -1;
  else if (stated && headerIndex < 0) headerIndex = first++;
  if (first === all.length) throw new InputError('it holds labels, but no traffic');

  const header = headerIndex < 0 ? undefined : all[headerIndex];
  const hasRowLabels = stated
    ? stated === 'rows' || stated === 'both'
    : startWithLabels(all.slice(first), header ?? all.slice(0, first).at(-1), width);
  const firstColumn = Number(hasRowLabels);
  const around = (rows: Row[]): Pick<Body, 'rows' | 'firstColumn' | 'captions' | 'note'> => {
    const taken = new Set([header, ...rows]);
    return { rows, firstColumn, captions: table.filter((row) => !taken.has(row)), note: reading?.note };
  };
  if (!header) return around(all.slice(first));
  if (!hasRowLabels) {
    // Too few words for the columns of a square are its title.
    const isTitle = !stated && header.fields.length < width && all.length - first === width;
    return isTitle
      ? { ...around(all.slice(first)), captions: table.slice(0, first) }
      : { ...around(all.slice(first)), across: header.fields };
  }

  const down = all.slice(first).map(({ fields }) => fields[0]);
  const across = labelsAcross(header, all.slice(first), down);
  // Among the ports' rows, one with only a label is an idle port if it is labelled like one, and else a caption.
  const others = all.slice(first).flatMap((row) => (filledWidth(row) > 1 ? row.fields[0] : []));
  const isIdlePort = ({ fields }: Row): boolean =>
    fields.length === width && (sharedLabels([fields[0]], across) > 0 || fitsPattern(fields[0], others));
  const isPort = (row: Row, index: number): boolean =>
    filledWidth(row) === 1 ? isIdlePort(row) : headerIndex + 1 + index >= first || isEmptyRow(row);
  const rows = all.slice(headerIndex + 1).filter(isPort);
  if (rows.length === 0) throw new InputError('it holds labels, but no traffic');
  const corner = header.fields.slice(0, header.fields.length - across.length).join(' ');
  return { ...around(rows), across, corner };
}

function withoutNotes(table: readonly Row[]): readonly Row[] {
  const typical = table.map(({ fields }) => fields.length).sort((a, b) => a - b)[table.length >> 1];
  const isUnlabelled = table.filter(({ fields }) => NUMBER.test(fields[0])).length > table.length / 2;
  const isNote = (row: Row): boolean =>
    isLabel(row.fields[0]) &&
    (row.fields.length !== typical || isUnlabelled) &&
    (filledIn(row).length === 1 ||
      (/:$/.test(row.fields[0]) &&
        !filledIn(row)
          .slice(1)
          .every((field) => NUMBER.test(field))) ||
      (/:$/.test(row.fields[0]) && row.fields.length !== typical));
  return table.slice(0, Math.max(1, table.findLastIndex((row) => !isNote(row)) + 1));
}

/** A label, and then nothing but placeholders. */
function isEmptyRow({ fields }: Row): boolean {
  return fields[0] !== '' && fields.slice(1).every((field) => field === '' || isPlaceholder(field));
}

function isHeading(row: Row, index: number, width: number): boolean {
  const filled = filledIn(row);
  if (row.fields.length === width && filled.every(isPlaceholder)) return false;
  const isTitle =
    isLabel(row.fields[0]) &&
    (filled.length === 1 || row.fields.length !== width || (index === 0 && filled.length < width - 1));
  // Labels may start with any mark, but a number with its unit is a value.
  const isWords = filled.every((field) => isLabel(field) || /^[^\d\s+.,#$€£-]/.test(field));
  return isTitle || isWords;
}

/** It has about one word for each column, and they are not all the same, as in a row of units. */
function couldBeHeader(row: Row, body: readonly Row[]): boolean {
  const labels = filledIn(row);
  const width = body.reduce((most, each) => Math.max(most, filledWidth(each)), 0);
  const fits =
    row.fields.length >= width - 1 &&
    labels.length >= Math.min(2, width - 1) &&
    2 * labels.length >= width - 1;
  const isUnits =
    labels.length > 2 && new Set(labels.slice(1)).size === 1 && (row.fields[0] === '' || labels.length > 3);
  return (
    fits && !isUnits && !(isEmptyRow(row) && !body.some(({ fields }) => row.fields.includes(fields[0], 1)))
  );
}

/** Between spaces a title falls into words too. Labels are the rows' own, or all of one make, or all have capitals. */
function isSentence({ fields }: Row, body: readonly Row[]): boolean {
  if (
    sharedLabels(
      body.map((row) => row.fields[0]),
      fields,
    ) > 0
  )
    return false;
  const labels = fields.slice(1);
  const areAlike =
    labels.every((label) => fitsPattern(label, labels.slice(0, 1))) ||
    [/^\p{Lu}/u, /\p{L}.*\d/u].some((form) => labels.every((label) => form.test(label)));
  const isLowerCase = fields.every(
    (field) => /^\p{Ll}/u.test(field) && !/^(of|in|to|for|per|the|from)$/.test(field),
  );
  return fields.length > body[0].fields.length || !(areAlike || isLowerCase);
}

function startWithLabels(rows: readonly Row[], header: Row | undefined, width: number): boolean {
  const down = rows.map(({ fields }) => fields[0]);
  if (width < 2) return false;
  if (down.every(isLabel) && !down.every(isPlaceholder)) return true;
  // A row of totals may have no label.
  if (!header)
    return rows.length > 2 && down.slice(0, -1).every(isName) && down.at(-1) === '' && down.some(isLabel);
  if (
    down.filter(isName).length > rows.length / 2 &&
    !down.some((field) => /^[\d\s.,']+$/.test(field) && isName(field) && !isLabel(field))
  )
    return true;
  const across = filledIn(header);
  if (
    sharedLabels(
      down.filter((field) => !/^[\d.]+$/.test(field)),
      across,
    ) > 0
  )
    return true;
  // Under a header, a column too many holds the rows' labels if the header leaves it out, or if it counts.
  const isOneTooWide = [width, Math.max(...rows.map(filledWidth))].includes(rows.length + 1);
  return header.fields[0] === '' ? isOneTooWide || counts(down) : isOneTooWide && counts(down);
}

/** A header that is printed with spaces, or written by R, has no corner. Or its corner is several words. */
function labelsAcross({ fields }: Row, rows: readonly Row[], down: readonly string[]): string[] {
  const { length } = rows[0].fields;
  const isCornerless =
    fields.length === length - 1 &&
    fields[0] !== '' &&
    (rows.some((row) => filledWidth(row) === length) || down.includes(fields[0]));
  if (isCornerless) return fields;
  return fields.length > length &&
    !fields.includes('') &&
    down.includes(fields[fields.length - length + 1]) &&
    !down.includes(fields[1])
    ? fields.slice(1 - length)
    : fields.slice(1);
}
