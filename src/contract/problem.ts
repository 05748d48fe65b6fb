import { z } from 'zod';
import { InputError, quote, UnmetError } from '../kernels/errors.js';
import { numberUnder } from '../kernels/spelling.js';

export interface Complaint {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

/** Validates plain data. Each complaint says what was expected, and each unknown key gets its own. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  data: unknown,
): { value: z.output<Schema> } | { complaints: Complaint[] } {
  const result = schema.safeParse(data, { reportInput: true, error: expectation });
  if (result.success) return { value: result.data };
  const numeric = withNumbers(data, result.error.issues);
  if (numeric !== data) return validate(schema, numeric);
  const complaints = result.error.issues.flatMap((issue): Complaint[] => {
    const { path, message, input } = issue;
    if (issue.code === 'unrecognized_keys')
      return issue.keys.map((key) => ({ path: [...path, key], message }));
    const isSecret = path.at(-1) === 'password' || path.at(-1) === 'url';
    if (isSecret || !message.startsWith('expected')) return [{ path, message }];
    return [{ path, message: `${message}, found ${quote(input)}` }];
  });
  return { complaints };
}

/** The data with numbers for the texts, such as 80% or 64k, that stand where the schema wants a number. */
export function respelt(schema: z.ZodType, data: unknown): unknown {
  return withNumbers(data, schema.safeParse(data, { reportInput: true }).error?.issues ?? []);
}

function withNumbers(data: unknown, issues: readonly z.core.$ZodIssue[]): unknown {
  type Holder = Record<PropertyKey, unknown>;
  const root: Holder = { data };
  const copies = new Set<unknown>();
  const copyOf = (value: unknown): unknown =>
    Array.isArray(value) ? value.slice() : { ...(value as Holder) };
  for (const issue of issues) {
    const { path, input } = issue;
    if (issue.code !== 'invalid_type' || issue.expected !== 'number' || typeof input !== 'string') continue;
    const number = numberUnder(path.findLast((key) => typeof key === 'string') ?? '', input);
    const given = path.reduce<unknown>((value, key) => (Object(value) as Holder)[key], data);
    // A plain number that came as text is a program's mistake, not a spelling.
    if (number === undefined || String(number) === input || given !== input) continue;
    let [holder, last]: [Holder, PropertyKey] = [root, 'data'];
    for (const key of path) {
      if (!copies.has(holder[last])) copies.add((holder[last] = copyOf(holder[last])));
      [holder, last] = [holder[last] as Holder, key];
    }
    holder[last] = number;
  }
  return root.data;
}

export function pathText(path: readonly PropertyKey[]): string {
  const parts = path.map((key) => {
    if (typeof key === 'number') return `[${key}]`;
    return `.${/^[\w-]+$/.test(String(key)) ? String(key) : quote(String(key))}`;
  });
  return parts.join('').replace(/^\./, '') || 'the top level';
}

export function parseProblem<Schema extends z.ZodType>(schema: Schema, problem: unknown): z.output<Schema> {
  const result = validate(schema, problem);
  if ('value' in result) return result.value;
  const shown = result.complaints.slice(0, 3).map(({ path, message }) => `${pathText(path)}: ${message}`);
  throw new InputError(shown.join('; '));
}

const TYPE_NAMES: Record<string, string | undefined> = {
  int: 'a whole number',
  object: 'a mapping',
  array: 'a list',
  string: 'text',
  boolean: 'true or false',
};

function expectation(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
    case 'too_small':
      return `expected ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${unitOf(issue.origin)}`;
    case 'too_big':
      return `expected ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${unitOf(issue.origin)}`;
    case 'invalid_value':
      return `expected ${issue.values.map(String).join(' or ')}`;
    case 'unrecognized_keys':
      return issue.inst instanceof z.ZodObject
        ? `unknown key; expected one of ${Object.keys(issue.inst.shape).join(', ')}`
        : 'unknown key';
    default:
      return undefined;
  }
}

function unitOf(origin: string): string {
  return { array: ' items', string: ' characters' }[origin] ?? '';
}

/** What `check` objects to, as a complaint about that key. */
export function complaintOf(check: () => unknown, ...path: (string | number)[]): Complaint[] {
  try {
    check();
    return [];
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetError) return [{ path, message: error.message }];
    throw error;
  }
}

export function integer(least: number, most: number): z.ZodInt {
  return z.int().min(least).max(most);
}
