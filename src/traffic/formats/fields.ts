import { parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { linesOf, wordsOf, type Line } from '../lines.js';
import type { Source } from '../source.js';

export interface Row {
  /** From 1. */
  readonly line: number;
  readonly fields: string[];
}

export type Separator = ',' | ';' | '\t' | '|' | ' ';

export interface Table {
  readonly format: string;
  /** What a message calls a row. */
  readonly noun: 'line' | 'row' | 'flow';
  readonly separator: Separator;
  /** The comments above the first row, without their marks. */
  readonly comments: readonly Row[];
  /** The first rows: all of any one matrix that is within the limit. */
  readonly head: Row[];
  readonly hasMore: boolean;
  rowsFrom(line: number): Iterable<Row>;
}

const FORMATS: Record<Separator, string> = { ',': 'csv', ';': 'csv', '|': 'csv', '\t': 'tsv', ' ': 'text' };
/** Titles and a header take no more. */
export const MOST_HEADINGS = 16;
const MOST_COMMENTS = 16;
const HEAD = { lines: MAX_PORTS + 64, characters: 2 ** 25, longLines: 4 };
/** No row of one matrix is this long, so a few such lines are enough to go by. */
const LONG_LINE = 64 * MAX_PORTS;

/** Cuts a table into trimmed fields. Empty rows and comments are left out. */
export function openTable(source: Source, decimalComma: boolean): Table {
  const lines: Line[] = [];
  let [characters, longLines, hasMore] = [0, 0, false];
  for (const line of contentOf(source)) {
    hasMore = lines.length === HEAD.lines || characters > HEAD.characters || longLines === HEAD.longLines;
    if (hasMore) break;
    lines.push(line);
    characters += line.text.length;
    if (line.text.length > LONG_LINE) longLines++;
  }
  const separator = findSeparator(lines, decimalComma);
  return {
    format: FORMATS[separator],
    noun: 'line',
    separator,
    comments: commentsAbove(source, lines.at(0)?.number ?? 0, separator),
    head: lines.map((line) => split(line, separator)),
    hasMore,
    *rowsFrom(first) {
      for (const line of contentOf(source)) if (line.number >= first) yield split(line, separator);
    },
  };
}

/** A table whose fields need no cutting, as those of a workbook or of JSON. */
export function tableOf(format: string, noun: Table['noun'], rows: () => Iterable<Row>): Table {
  const head: Row[] = [];
  let hasMore = false;
  for (const row of rows()) {
    hasMore = head.length === HEAD.lines;
    if (hasMore) break;
    head.push(row);
  }
  return {
    format,
    noun,
    separator: ',',
    comments: [],
    head,
    hasMore,
    *rowsFrom(first) {
      for (const row of hasMore ? rows() : head) if (row.line >= first) yield row;
    },
  };
}

/** Up to its last field that is not empty. */
export function filledWidth({ fields }: Row): number {
  return fields.findLastIndex((field) => field !== '') + 1;
}

function commentsAbove(source: Source, firstLine: number, separator: Separator): Row[] {
  const comments: Row[] = [];
  if (firstLine <= 1) return comments;
  for (const { number, text } of linesOf(source)) {
    if (number >= firstLine) break;
    const bare = text.replace(/^\s*(#+|\/\/|%)\s*|"/g, '');
    if (comments.push(split({ number, text: bare }, separator)) > MOST_COMMENTS) comments.shift();
  }
  return comments;
}

function* contentOf(source: Source): Generator<Line> {
  for (const line of linesOf(source)) {
    if (
      !/^\s*(#(?!(DIV\/0|VALUE|REF|NUM|NULL)!|N\/A|NAME\?)|\/\/|%\s|```)|^"?sep=.?"?$|^[\s,;|"]*$|^\s*[|+][\s|+:]*[-=]{3}[-=\s|+:]*$/i.test(
        line.text,
      )
    )
      yield line;
  }
}

/** Goes by what most of the last lines hold, because titles and headers stand at the top and notes at the bottom. */
function findSeparator(lines: readonly Line[], decimalComma: boolean): Separator {
  const separatorOf = ({ text }: Line): Separator => {
    const unquoted = text.replace(/"[^"]*"/g, '');
    const candidates: Separator[] =
      decimalComma && unquoted === text ? [';', '\t', '|'] : [';', '\t', '|', ','];
    // A tab that only ends or pads a line separates nothing.
    const found = candidates.find((each) => (each === '\t' ? unquoted.trim() : unquoted).includes(each));
    return found ?? (unquoted.includes('\t') && !/\S +\S/.test(unquoted) ? '\t' : ' ');
  };
  const votes = lines
    .filter(({ text }) => /[,;\t|]|\S\s+\S/.test(text))
    .slice(-9)
    .map(separatorOf);
  const count = (separator: Separator): number => votes.filter((vote) => vote === separator).length;
  return votes.reduce((best, vote) => (count(vote) >= count(best) ? vote : best), ' ');
}

function split({ number: line, text }: Line, separator: Separator): Row {
  if (!text.includes('"'))
    return {
      line,
      fields: separator === ' ' ? wordsOf(text) : text.split(separator).map((field) => field.trim()),
    };
  const options = { delimiter: separator, trim: separator !== '\t' && separator !== ' ', relax_quotes: true };
  try {
    const [fields] = parse(separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text, options);
    return { line, fields: fields.map((field) => field.trim()) };
  } catch (error) {
    throw new InputError(`line ${line}: ${messageOf(error).replace(/ at line \d+/, '')}`);
  }
}

export function isLabel(field: string): boolean {
  return /^\p{L}/u.test(field)
    ? !/^(nan|inf|infinity|null|n\/a)$/i.test(field)
    : /^[\d.:-]+[/a-df-z]|^\d+[-:]\d|^\d+(\.\d+){3}$|^\d\d?\.\d\d?\.\d{4}\b|^[[(*_<=@"']+\s*\p{L}/iu.test(
        field,
      );
}

/** A number that came as one, written so that it cannot be taken for grouped thousands. */
export function numberField(value: number): string {
  return String(value).replace(/^\d{1,3}\.\d{3}$/, '$&0');
}
