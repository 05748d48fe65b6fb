import { InputError, quote } from '../../kernels/errors.js';
import { faultOf, fromMatrices, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';
import { splitFields, type Row, type Separator } from './fields.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const FORMATS: Record<Separator, string> = { ',': 'csv', ';': 'csv', '\t': 'tsv', ' ': 'text' };

/** CSV or whitespace: one square matrix, perhaps under a title and with labels, or a matrix on each line. */
export function parseTable(text: string, { layout, decimal }: ReadOptions): Traffic {
  const { separator, rows: all } = splitFields(text, decimal === 'comma');
  if (all.length === 0) throw new InputError('it holds no matrix');
  const { rows, firstColumn } = withoutLabels(all);
  const [{ line: firstLine, fields: first }] = rows;
  const ragged = rows.find(({ fields }) => fields.length !== first.length);
  if (ragged) {
    throw new InputError(
      `line ${ragged.line} has ${ragged.fields.length} values, but line ${firstLine} has ${first.length}`,
    );
  }

  // Spreadsheets leave empty columns at the right.
  let width = first.length;
  while (width > rows.length && rows.every(({ fields }) => fields[width - 1] === '')) width--;
  const side = Math.sqrt(width);
  // A short CSV that is not square is far likelier a mistake than a series.
  const looksLikeSeries =
    width !== rows.length && Number.isInteger(side) && side > 2 && !/[,;]/.test(separator);
  const isSeries = layout ? layout === 'series' : looksLikeSeries;
  if (isSeries ? !Number.isInteger(side) : width !== rows.length) {
    requirePorts(Math.min(width, rows.length));
    const hint = Number.isInteger(side) && !layout ? '; if each line is a matrix, pass --layout series' : '';
    throw new InputError(
      `it has ${rows.length} rows of ${width} values, which is not a square matrix${hint}`,
    );
  }

  const ports = requirePorts(isSeries ? side : width);
  const usesComma = (decimal ?? guessDecimal(rows)) === 'comma';
  const cells = new Float64Array(rows.length * width);
  rows.forEach(({ line, fields }, row) => {
    for (let column = 0; column < width; column++) {
      const value = toNumber(fields[column], usesComma);
      const fault = Number.isNaN(value) ? 'is not a number' : faultOf(value);
      if (fault)
        throw new InputError(
          `line ${line}, column ${firstColumn + column}: ${quote(fields[column])} ${fault}`,
        );
      cells[row * width + column] = value;
    }
  });
  if (!isSeries) return fromMatrices(FORMATS[separator], ports, [cells]);
  return fromMatrices(
    'series',
    ports,
    rows.map((_, row) => cells.subarray(row * width, (row + 1) * width)),
  );
}

function isLabel(field: string): boolean {
  return /^\p{L}/u.test(field)
    ? !/^(nan|inf|infinity|null|n\/a)$/i.test(field)
    : /^[\d.:-]+[/a-df-z]|\..*\./i.test(field);
}

function withoutLabels(all: Row[]): { rows: Row[]; firstColumn: number } {
  const isHeading = ({ fields }: Row, index: number): boolean => {
    const filled = fields.filter((field) => field !== '');
    const isTitle = isLabel(fields[0]) && filled.length < all[all.length - 1].fields.length - 1;
    return (
      index < all.length - 1 && (filled.every(isLabel) || (isTitle && (filled.length === 1 || index === 0)))
    );
  };
  const firstRow = all.findIndex((row, index) => !isHeading(row, index));
  const isNumbered = hasNumberedPorts(all.slice(firstRow));
  const rows = all.slice(firstRow + Number(isNumbered));
  const down = rows.map(({ fields }) => fields[0]);
  const header = firstRow > 0 ? all[firstRow - 1] : undefined;
  // Under a header, one column too many can only be the rows' labels, whatever they look like.
  const isOneTooWide =
    header && rows[0].fields.length === rows.length + 1 && !down.some((field) => NUMBER.test(field));
  if (!isNumbered && !isOneTooWide && !(rows[0].fields.length > 1 && down.every(isLabel)))
    return { rows, firstColumn: 1 };

  const across = header?.fields.filter((field) => down.includes(field)) ?? [];
  if (header && across.length === down.length && across.some((label, index) => label !== down[index])) {
    throw new InputError(
      `line ${header.line} lists the ports in another order than the rows do; sort them alike`,
    );
  }
  return { rows: rows.map(({ line, fields }) => ({ line, fields: fields.slice(1) })), firstColumn: 2 };
}

/** A corner that is not a number, then 0, 1, 2… or 1, 2, 3… both across and down, as pandas writes. */
function hasNumberedPorts([header, ...body]: Row[]): boolean {
  const [corner, ...across] = header.fields;
  const base = Number(across[0]);
  const isCounted = (labels: string[]): boolean =>
    labels.every((label, index) => label === String(base + index));
  // A matrix may leave its whole diagonal blank, the corner included.
  const isBlankDiagonal = corner === '' && body.every(({ fields }, index) => fields[index + 1] === '');
  const down = body.map(({ fields }) => fields[0]);
  const isCorner = isLabel(corner) || (corner === '' && !isBlankDiagonal);
  return isCorner && body.length > 1 && base <= 1 && isCounted(across) && isCounted(down);
}

function guessDecimal(rows: readonly Row[]): 'point' | 'comma' {
  let doubtful: string | undefined;
  for (const { line, fields } of rows) {
    for (const field of fields) {
      if (/^[1-9]\d{0,2},\d{3}$/.test(field)) doubtful ??= `line ${line}: ${quote(field)}`;
      else if (/^\d*,\d+(e[+-]?\d+)?$/i.test(field)) return 'comma';
      else if (/^\d{1,3}(,\d{3})+(\.\d*)?$/.test(field)) return 'point';
    }
  }
  if (doubtful === undefined) return 'point';
  throw new InputError(
    `${doubtful} could be a fraction or thousands; pass --decimal comma or --decimal point`,
  );
}

/** An empty field is 0. Thousands may be grouped, in threes. */
function toNumber(field: string, usesComma: boolean): number {
  if (!usesComma && NUMBER.test(field)) return Number(field);
  const grouped = usesComma ? /^\d{1,3}([.\s']\d{3})+(,|$)/ : /^\d{1,3}([,\s']\d{3})+(\.|$)/;
  let plain = grouped.test(field) ? field.replace(usesComma ? /[.\s']/g : /[,\s']/g, '') : field;
  if (usesComma) plain = plain.includes('.') ? 'mixed' : plain.replace(',', '.');
  return plain === '' || NUMBER.test(plain) ? Number(plain) : NaN;
}
