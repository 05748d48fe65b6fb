import { InputError, quote } from '../../kernels/errors.js';
import { faultOf, NUMBER, quoteAll, type ReadOptions } from '../traffic-file.js';
import { isLabel, type Row, type Table } from './fields.js';

type Decimal = NonNullable<ReadOptions['decimal']>;

const DASH = /^([-‐‑‒–—―−]{1,3}|[.·∅])$/;

/** A dash always means no traffic. These words may also mean that the measurement is missing. */
export function isPlaceholder(field: string): boolean {
  return DASH.test(field) || /^([x×*/\\]|n\/?a|n\.a\.|#n\/a|<na>|nan|null|none|nil)$/i.test(field);
}

/** A label that cannot be taken for an empty cell. */
export function isSureLabel(field: string): boolean {
  return isLabel(field) && !isPlaceholder(field);
}

export function isElision(field: string): boolean {
  return /^(\.{2,3}|[…⋮⋯⋱])$/.test(field);
}

export const ELIDED =
  '"..." stands for values that were left out in printing; save the whole array, with numpy.save, numpy.savetxt or to_csv';

/** Reads a table's values. The decimal mark is settled by the option, or by the first rows that show it. */
export class NumberReader {
  private decimal: Decimal | undefined;
  private readonly placeholders = new Set<string>();

  /** `isEmpty` says which placeholders beside dashes mean no traffic in this table. */
  constructor(
    sample: readonly Row[],
    private readonly table: Pick<Table, 'separator' | 'noun'>,
    private readonly options: ReadOptions,
    private readonly isEmpty: (field: string) => boolean = () => false,
  ) {
    this.decimal = options.decimal ?? this.guess(sample);
  }

  /** On the placeholders met so far. */
  get note(): string | undefined {
    if (this.placeholders.size === 0) return undefined;
    return `${quoteAll([...this.placeholders])} ${this.placeholders.size > 1 ? 'were' : 'was'} read as no traffic`;
  }

  /** An empty field is 0. */
  read(row: Row, column: number): number {
    const field = row.fields[column] ?? '';
    const isPlain = NUMBER.test(field) && (this.decimal === 'point' || !field.includes('.'));
    const value = isPlain ? Number(field) : toNumber(field, (this.decimal ??= this.guess([row])) === 'comma');
    const fault = faultOf(value);
    if (fault === undefined) return value;
    if (field === this.options.empty) return 0;
    if (DASH.test(field) || this.isEmpty(field)) {
      this.placeholders.add(field);
      return 0;
    }
    const where = `${this.table.noun} ${row.line}, column ${column + 1}`;
    throw new InputError(
      `${where}: ${isElision(field) ? ELIDED : `${quote(field)} ${fault}${this.hintFor(field)}`}`,
    );
  }

  private hintFor(field: string): string {
    if (field === '*')
      return '; if it follows a scale, as MATLAB displays one, save the matrix with writematrix';
    if (isPlaceholder(field))
      return `; if it means no traffic, pass --empty ${/^[\w/.]+$/.test(field) ? field : `'${field}'`}`;
    return this.table.separator === ',' && /\d\s+\d/.test(field)
      ? '; if commas mark fractions, pass --decimal comma'
      : '';
  }

  private guess(rows: readonly Row[]): Decimal | undefined {
    // A spreadsheet may write a thousand as 1.234: where it uses semicolons, or among whole numbers between tabs.
    const hasWhole = (): boolean =>
      rows.some(({ fields }) => fields.some((field) => /^[1-9]\d{0,2}$/.test(field)));
    const { separator, noun } = this.table;
    const mayGroupByPoints = separator === ';' || (separator === '\t' && hasWhole());
    const couldGroup = mayGroupByPoints ? /^[1-9]\d{0,2}[.,]\d{3}$/ : /^[1-9]\d{0,2},\d{3}$/;
    let doubtful: string | undefined;
    let hasPoint = false;
    for (const { line, fields } of rows) {
      for (const field of fields) {
        if (!/[.,]/.test(field)) continue;
        if (couldGroup.test(field)) doubtful ??= `${noun} ${line}: ${quote(field)}`;
        else if (/^(\d*|\d{1,3}([.\s'’]\d{3})+),\d+(e[+-]?\d+)?$|^\d{1,3}(\.\d{3}){2,}$/i.test(field))
          return 'comma';
        else if (/^\d{1,3}(,\d{3})+(\.\d*)?$/.test(field)) return 'point';
        else hasPoint ||= NUMBER.test(field) && !/^[1-9]\d{0,2}\.\d{3}$/.test(field);
      }
    }
    if (hasPoint) return 'point';
    if (doubtful === undefined) return undefined;
    throw new InputError(
      `${doubtful} could be a fraction or thousands; pass --decimal comma or --decimal point`,
    );
  }
}

/** Thousands may be grouped, in threes. */
function toNumber(field: string, usesComma: boolean): number {
  const grouped = usesComma ? /^\d{1,3}([.\s'’]\d{3})+(,|$)/ : /^\d{1,3}([,\s'’]\d{3})+(\.|$)/;
  let plain = grouped.test(field) ? field.replace(usesComma ? /[.\s'’]/g : /[,\s'’]/g, '') : field;
  if (usesComma) plain = plain.includes('.') ? 'mixed' : plain.replace(',', '.');
  return plain === '' || NUMBER.test(plain) ? Number(plain) : NaN;
}
