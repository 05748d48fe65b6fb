import { InputError, quote } from '../../kernels/errors.js';
import { faultOf, NUMBER, type ReadOptions } from '../traffic-file.js';
import type { Row, Separator } from './fields.js';

type Decimal = NonNullable<ReadOptions['decimal']>;

/** Reads a table's values. The decimal mark is settled by the option, or by the first rows that show it. */
export class NumberReader {
  private decimal: Decimal | undefined;

  constructor(
    sample: readonly Row[],
    private readonly separator: Separator,
    decimal: Decimal | undefined,
  ) {
    this.decimal = decimal ?? this.guess(sample);
  }

  /** An empty field is 0. */
  read(row: Row, column: number): number {
    const field = row.fields[column] ?? '';
    const isPlain = NUMBER.test(field) && (this.decimal === 'point' || !field.includes('.'));
    const value = isPlain ? Number(field) : toNumber(field, (this.decimal ??= this.guess([row])) === 'comma');
    const fault = faultOf(value);
    if (fault === undefined) return value;
    const hint =
      this.separator === ',' && /\d\s+\d/.test(field)
        ? '; if commas mark fractions, pass --decimal comma'
        : '';
    throw new InputError(`line ${row.line}, column ${column + 1}: ${quote(field)} ${fault}${hint}`);
  }

  private guess(rows: readonly Row[]): Decimal | undefined {
    // A spreadsheet may write a thousand as 1.234: where it uses semicolons, or among whole numbers between tabs.
    const hasWhole = (): boolean =>
      rows.some(({ fields }) => fields.some((field) => /^[1-9]\d{0,2}$/.test(field)));
    const mayGroupByPoints = this.separator === ';' || (this.separator === '\t' && hasWhole());
    const couldGroup = mayGroupByPoints ? /^[1-9]\d{0,2}[.,]\d{3}$/ : /^[1-9]\d{0,2},\d{3}$/;
    let doubtful: string | undefined;
    let hasPoint = false;
    for (const { line, fields } of rows) {
      for (const field of fields) {
        if (!/[.,]/.test(field)) continue;
        if (couldGroup.test(field)) doubtful ??= `line ${line}: ${quote(field)}`;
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
