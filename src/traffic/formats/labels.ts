import { InputError } from '../../kernels/errors.js';
import { NUMBER } from '../traffic-file.js';
import { isLabel, isTotal, type Row } from './fields.js';

/** Where a table's numbers are. */
export interface Body {
  readonly rows: Row[];
  /** 1 if each row starts with its label. */
  readonly firstColumn: number;
  /** The rows' labels, unless they only count. */
  readonly names?: string[] | undefined;
  /** From this column on, a spreadsheet has added up the others. */
  readonly totalsColumn?: number | undefined;
}

/** Leaves out titles, headers, labels and totals, and with `isWhole` any notes below. */
export function bodyOf(table: readonly Row[], isWhole: boolean): Body {
  const filledIn = ({ fields }: Row): string[] => fields.filter((field) => field !== '');
  const typical = table.map(({ fields }) => fields.length).sort((a, b) => a - b)[table.length >> 1];
  const isNote = (row: Row): boolean =>
    isLabel(row.fields[0]) &&
    row.fields.length !== typical &&
    (filledIn(row).length === 1 || /:$/.test(row.fields[0]));
  const all = isWhole ? table.slice(0, Math.max(1, table.findLastIndex((row) => !isNote(row)) + 1)) : table;
  const width = all[all.length - 1].fields.length;
  const isHeading = (row: Row, index: number): boolean => {
    const filled = filledIn(row);
    // A first row that has a label and no traffic is no title: the header names it.
    const isIdlePort =
      index > 0 &&
      row.fields[0] !== '' &&
      all[index - 1].fields.slice(1).includes(row.fields[0]) &&
      row.fields.length === width;
    const isTitle =
      isLabel(row.fields[0]) &&
      (filled.length === 1 || row.fields.length !== width || (index === 0 && filled.length < width - 1));
    return index < all.length - 1 && !isIdlePort && (filled.every(isLabel) || isTitle);
  };
  const firstRow = all.findIndex((row, index) => !isHeading(row, index));
  const counting = countingOf(all.slice(firstRow));
  const first = firstRow + Number(counting !== undefined);
  const header = first > 0 ? all[first - 1] : undefined;
  let rows = all.slice(first);
  if (counting === 'across') return { rows, firstColumn: 0 };

  const down = rows.map(({ fields }) => fields[0]);
  // Under a header, one column too many can only be the rows' labels, whatever they look like.
  const isOneTooWide = header && width === rows.length + 1 && !down.some((field) => NUMBER.test(field));
  const isCounted =
    header !== undefined &&
    width === rows.length + 1 &&
    counts(down) &&
    !header.fields.slice(1).some((field) => NUMBER.test(field));
  if (counting || isCounted) return { rows, firstColumn: 1 };
  if (!isOneTooWide && !(width > 1 && down.every(isLabel))) return { rows, firstColumn: 0 };

  if (rows.length > 1 && isTotal(down[down.length - 1])) rows = rows.slice(0, -1);
  const names = down.slice(0, rows.length);
  const across = header?.fields.filter((field) => names.includes(field)) ?? [];
  if (header && across.length === names.length && across.some((label, index) => label !== names[index])) {
    throw new InputError(
      `line ${header.line} lists the ports in another order than the rows do; sort them alike`,
    );
  }
  const hasTotals = isTotal((header && filledIn(header).at(-1)) ?? '');
  return { rows, firstColumn: 1, names, totalsColumn: hasTotals ? rows.length + 1 : undefined };
}

function counts(labels: readonly string[]): boolean {
  const base = Number(labels[0]);
  return base <= 1 && labels.every((label, index) => label === String(base + index));
}

/** Whether the first row is 0, 1, 2… or 1, 2, 3…, as pandas writes: over the same down the side, or alone. */
function countingOf([header, ...body]: readonly Row[]): 'both' | 'across' | undefined {
  const [corner, ...across] = header.fields;
  if (body.length < 2) return undefined;
  const down = body.map(({ fields }) => fields[0]);
  // Printed with spaces, the header has no corner.
  if (counts(header.fields) && header.fields.length === body.length) {
    if (body[0].fields.length === body.length + 1) return counts(down) ? 'both' : undefined;
    return corner === '0' && body.length > 2 ? 'across' : undefined;
  }
  // A matrix may leave its whole diagonal blank, the corner included.
  const isBlankDiagonal = corner === '' && body.every(({ fields }, index) => fields[index + 1] === '');
  const isCorner = isLabel(corner) || (corner === '' && !isBlankDiagonal);
  return isCorner && counts(across.slice(0, body.length)) && counts(down) ? 'both' : undefined;
}
