import { parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../../kernels/errors.js';

export interface Row {
  /** From 1. */
  readonly line: number;
  readonly fields: string[];
}

export type Separator = ',' | ';' | '\t' | ' ';

/** Cuts a table into trimmed fields. Blank lines and # comments are left out. */
export function splitFields(text: string, decimalComma: boolean): { separator: Separator; rows: Row[] } {
  const lines = text
    .split('\n')
    .map((content, index) => ({ line: index + 1, content }))
    .filter(({ content }) => !/^\s*(#|$)/.test(content) && !/^sep=.$/.test(content));
  const separator = findSeparator(lines, decimalComma);
  const rows = lines.map(({ line, content }) => ({ line, fields: splitLine(content, separator, line) }));
  return { separator, rows: rows.filter(({ fields }) => fields.some((field) => field !== '')) };
}

/** Goes by the last line that has one, because titles and headers stand at the top. */
function findSeparator(lines: readonly { content: string }[], decimalComma: boolean): Separator {
  const { content = '' } = lines.findLast((line) => /[,;\t]|\S\s+\S/.test(line.content)) ?? {};
  const unquoted = content.replace(/"[^"]*"/g, '');
  const candidates: Separator[] = decimalComma && unquoted === content ? [';', '\t'] : [';', '\t', ','];
  return candidates.find((each) => unquoted.includes(each)) ?? ' ';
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
