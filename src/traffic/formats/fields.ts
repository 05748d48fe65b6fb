import { parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../../kernels/errors.js';

export interface Row {
  /** From 1. */
  readonly line: number;
  fields: string[];
}

export type Separator = ',' | ';' | '\t' | ' ';

/** Cuts a table into trimmed fields. Blank lines and # comments are left out. */
export function splitFields(text: string, decimalComma: boolean): { separator: Separator; rows: Row[] } {
  const lines = text
    .split('\n')
    .map((content, index) => ({ line: index + 1, content }))
    .filter(({ content }) => !/^\s*(#|$)/.test(content) && !/^sep=.$/.test(content));
  // The last line is data, whatever title or header stands above.
  const last = (lines.at(-1)?.content ?? '').replace(/"[^"]*"/g, '');
  const candidates: Separator[] =
    decimalComma && !lines.at(-1)?.content.includes('"') ? [';', '\t'] : [';', '\t', ','];
  const separator = candidates.find((each) => last.includes(each)) ?? ' ';
  const rows = lines.map(({ line, content }) => ({ line, fields: splitLine(content, separator, line) }));
  return { separator, rows: rows.filter(({ fields }) => fields.some((field) => field !== '')) };
}

function splitLine(content: string, separator: Separator, line: number): string[] {
  if (separator === ' ') return content.trim().split(/\s+/);
  if (!content.includes('"')) return content.split(separator).map((field) => field.trim());
  try {
    const [fields] = parse(content, { delimiter: separator, trim: separator !== '\t', relax_quotes: true });
    return fields.map((field) => field.trim());
  } catch (error) {
    throw new InputError(`line ${line}: ${messageOf(error).replace(/ at line \d+/, '')}`);
  }
}
