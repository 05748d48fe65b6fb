// Parses arrays and mappings as Python, NumPy, PyTorch, MATLAB, Julia and Mathematica print them, into what JSON would give.
import { InputError, quote } from '../../kernels/errors.js';
import { ELIDED } from './numbers.js';

export const MOST_NESTING = 32;

/** Of a string. No name may be this long. */
const MOST_KEPT_CHARACTERS = 4096;
const SPACE = /(?:[^\S\n]+|[#%].*|\/\/.*|```.*|^(?:import|from|clear|clc)\b.*)*/my;
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?=[\s,;:)\]}#%]|$)/iy;
const NAME = /[a-z_][\w.]*/iy;
const ASSIGNMENT = /[a-z_][\w.]*[ \t]*[=:]/iy;
/** Calls that give back their first argument. Any other might compute something. */
const WRAPPER = /^((np|numpy|jnp|torch)\.)?((as)?array|matrix|tensor|u?int\d*|float\d*|double|single|str_)$/i;
const WORDS = new Map<string, unknown>([
  ['none', null],
  ['null', null],
  ['nan', null],
  ['np.nan', null],
  ['true', true],
  ['false', false],
]);
const CLOSERS: Record<string, string | undefined> = { '[': ']', '(': ')', '{': '}' };
/** C and Mathematica put lists in braces. */
const BRACED_LIST = /\{\s*(\{|[\d.e+-]+\s*[,}])/iy;

/** Whether a text starts like such an array, perhaps after comments, imports and some plain assignments. */
export function looksLikeLiteral(start: string): boolean {
  const lines = start
    .split(/[\r\n]+/)
    .filter(
      (line) =>
        !/^\s*([#%]|\/\/|```|(import|clear|clc)\b|from \S+ import|\w+\s*=\s*[\d.e]+;?\s*$|$)/.test(line),
    );
  const text = lines.slice(0, 3).join('\n').slice(0, 256).trimStart();
  // A title or a corner may be in brackets too.
  const opening =
    /^([\w.]+\s*[=:]\s*)?([\w.]+\(\s*)?(\{\s*(["'{}(]|\d+\s*:)|\[\s*([[\](){"'\d.-]|[\w.]+\(|(nan|none)\b|$)|\(\s*(\(|\d+\s*,))/i;
  return opening.test(text) && !/^\w+(\s*:\s*\[[^\]]*[a-z]{2}[^\](]*\])/i.test(text);
}

/** Several values in a row make a list, and assignments a mapping. */
export function parseLiteral(text: string): unknown {
  return new Parser(text.replace(/\r\n?/g, '\n')).document();
}

class Parser {
  private at = 0;
  /** For each flat list that runs over several lines, how many values precede each break. */
  private readonly breaks = new WeakMap<unknown[], number[]>();

  constructor(private readonly text: string) {}

  document(): unknown {
    const [values, named] = [[] as unknown[], Object.create(null) as Record<string, unknown>];
    while (this.skip(/[\n,;]/) < this.text.length) {
      const name = this.take(ASSIGNMENT)?.slice(0, -1).trim();
      const value = this.value(0);
      if (name === undefined) values.push(value);
      else this.set(named, name, this.byLines(value));
      this.skip();
      if (!/^[\n,;[({]?$/.test(this.text.charAt(this.at))) this.fail('the end of the line');
    }
    if (Object.keys(named).length === 0) return values.length === 1 ? this.byLines(values[0]) : values;
    if (values.length > 0) throw new InputError('it has arrays with names and without; keep one kind');
    return named;
  }

  /** MATLAB lets the end of a line end a row. */
  private byLines(value: unknown): unknown {
    const breaks = Array.isArray(value) ? this.breaks.get(value) : undefined;
    return breaks ? cut(value as unknown[], breaks) : value;
  }

  private value(depth: number): unknown {
    if (depth > MOST_NESTING) throw new InputError(`it is nested deeper than the limit of ${MOST_NESTING}`);
    const mark = this.text.charAt(this.skip(/\n/));
    BRACED_LIST.lastIndex = this.at;
    if (mark === '{' && !BRACED_LIST.test(this.text)) return this.mapping(depth);
    if (CLOSERS[mark]) return this.list(depth);
    if (mark === '"' || mark === "'") return this.string(mark);
    const number = this.take(NUMBER);
    if (number !== undefined) return Number(number);
    if (/^(\.\.\.|[…⋮⋯⋱])/.test(this.text.slice(this.at, this.at + 3)))
      throw new InputError(`line ${this.line()}: ${ELIDED}`);
    const start = this.at;
    const name = this.take(NAME) ?? '';
    if (this.text[this.at] === '(' && WRAPPER.test(name)) return this.argument(depth);
    if (WORDS.has(name.toLowerCase())) return WORDS.get(name.toLowerCase());
    this.at = start;
    return this.fail('a number or a list');
  }

  private string(mark: string): string {
    const start = this.at++;
    for (; this.text[this.at] !== mark; this.at += this.text[this.at] === '\\' ? 2 : 1)
      if (this.at >= this.text.length) this.fail('a closing quote');
    return unquoted(this.text.slice(start, ++this.at));
  }

  /** The first of a call's arguments. The others, such as dtype=float32, change no value. */
  private argument(depth: number): unknown {
    this.at++;
    const value = this.value(depth + 1);
    this.skip(/\n/);
    if (this.take(/(?:,[^()]*(?:\([^()]*\)[^()]*){0,4})?\)/y) === undefined) this.fail('")"');
    return value;
  }

  private list(depth: number): unknown[] {
    const closer = CLOSERS[this.text[this.at++]];
    const [values, breaks] = [[] as unknown[], [] as number[]];
    let [hasSemicolon, hasComma] = [false, false];
    for (let mark; (mark = this.text.charAt(this.skip())) !== closer;) {
      if (mark === ';' || mark === '\n') breaks.push(values.length);
      if (mark === ',' && (hasComma || values.length === 0)) this.fail('a number or a list');
      if (mark === ';' || mark === '\n' || mark === ',') {
        hasSemicolon ||= mark === ';';
        hasComma ||= mark === ',';
        this.at++;
      } else if (depth > 0 || Array.isArray(values[0]) || this.take(/\.\.\.[^\S\n]*\n/y) === undefined) {
        // That was not MATLAB's mark for a line that goes on.
        values.push(this.value(depth + 1));
        hasComma = false;
      }
    }
    this.at++;
    if (values.some((value) => typeof value === 'object' && value !== null)) return values;
    if (hasSemicolon) return cut(values, breaks);
    if (breaks.length > 0) this.breaks.set(values, breaks);
    return values;
  }

  /** A mapping from pairs, as {(0, 1): 5}, becomes a list of flows. */
  private mapping(depth: number): unknown {
    const [entries, flows] = [Object.create(null) as Record<string, unknown>, [] as unknown[]];
    this.at++;
    while (this.text[this.skip(/[\n,]/)] !== '}') {
      const key = this.value(depth + 1);
      if (this.text[this.skip(/\n/)] !== ':') this.fail('":"');
      this.at++;
      const value = this.value(depth + 1);
      if (Array.isArray(key) && key.length === 2)
        flows.push({ source: key[0] as unknown, destination: key[1] as unknown, value });
      else this.set(entries, String(key), value);
    }
    if (flows.length > 0 && Object.keys(entries).length > 0)
      this.fail('keys that are all pairs or all names');
    this.at++;
    return flows.length > 0 ? flows : entries;
  }

  private set(entries: Record<string, unknown>, key: string, value: unknown): void {
    if (key in entries) throw new InputError(`line ${this.line()}: ${quote(key)} is given twice`);
    entries[key] = value;
  }

  /** Passes spaces, comments and any of the marks, and gives the position. */
  private skip(marks?: RegExp): number {
    for (this.take(SPACE); marks?.test(this.text.charAt(this.at)); this.take(SPACE)) this.at++;
    return this.at;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private line(): number {
    return this.text.slice(0, this.at).split('\n').length;
  }

  private fail(expected: string): never {
    const found =
      this.at < this.text.length ? quote(this.text.slice(this.at, this.at + 20).split('\n')[0]) : 'the end';
    throw new InputError(
      `it is not valid JSON, nor an array as Python or MATLAB prints it: line ${this.line()}: expected ${expected}, not ${found}`,
    );
  }
}

function cut(values: unknown[], breaks: readonly number[]): unknown[][] {
  return [...breaks, values.length]
    .map((end, index) => values.slice(breaks[index - 1] ?? 0, end))
    .filter((row) => row.length > 0);
}

function unquoted(string: string): string {
  const escaped = (_: string, code: string): string =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : /[nrt]/.test(code) ? ' ' : code;
  return string
    .slice(1, Math.min(string.length - 1, MOST_KEPT_CHARACTERS))
    .replace(/\\(u[\da-f]{4}|x[\da-f]{2}|.)/gi, escaped);
}
