import { InputError, quote, requireInteger } from '../kernels/errors.js';
import { numberUnder } from '../kernels/spelling.js';

/** Whole numbers by name. A choice is the index of its word. */
export type Parameters = Readonly<Record<string, number>>;
export type GivenParameters = Readonly<Record<string, unknown>>;

/** All that a machine is built from. */
export interface Setup {
  readonly parameters: Parameters;
  /** Empty unless the system has a `table` and it was given. */
  readonly table: readonly number[];
}

export interface ParameterSpec {
  /** With its unit, such as `blockBytes`. */
  readonly name: string;
  readonly meaning: string;
  readonly least: number;
  readonly most: number;
  /** Users write one of these words; `least` and `most` are then 0 and the last index. */
  readonly choices?: readonly string[];
  /** Given the parameters listed before it. Absent if the parameter is required. A size defaults to its bound. */
  readonly byDefault?: ((earlier: Parameters, table: Setup['table']) => number) | undefined;
  /** It may change while the machine runs, so the shape of the state must not depend on it. */
  readonly isLive?: boolean;
}

/** A parameter of any length. Users write it as text, and it crosses the wire as words below 2^32. */
export interface TableSpec {
  readonly name: string;
  parse(text: string): number[];
  /** Throws an InputError if the words are malformed. */
  format(words: Setup['table']): string;
  /** Rows may be added at its end while the machine runs. */
  readonly canGrow?: boolean;
}

export interface Bound {
  /** The size that must be at least `safe`, if one must. */
  readonly parameter?: string;
  readonly safe: number;
  /** The high-water mark that never passes `safe`, if there is one. */
  readonly gauge?: string;
  /** False if only simulation backs it. */
  readonly isProven: boolean;
}

export interface Configurable {
  readonly id: string;
  /** Their order is their order on the wire, so new ones go at the end. */
  readonly parameters: readonly ParameterSpec[];
  readonly table?: TableSpec | undefined;
  /** Throws an InputError that names the parameter if, each in range, they do not go together. */
  validate?(setup: Setup): void;
  bounds(setup: Setup): Bound[];
}

export function choice(name: string, meaning: string, choices: readonly string[]): ParameterSpec {
  return { name, meaning, least: 0, most: choices.length - 1, choices, byDefault: () => 0 };
}

/** Validates what a user gave and fills in the rest. A size below its bound is allowed here. */
export function resolveSetup(design: Omit<Configurable, 'bounds'>, given: GivenParameters): Setup {
  const names = [...design.parameters, design.table ?? []].flat().map(({ name }) => name);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`${design.id} has no parameter ${quote(unknown)}; it has ${names.join(', ')}`);
  const table = design.table ? parseTable(design.table, given[design.table.name]) : [];
  const parameters: Record<string, number> = {};
  for (const { name, meaning, least, most, choices, byDefault } of design.parameters) {
    const value = given[name] ?? byDefault?.(parameters, table);
    if (value === undefined) throw new InputError(`${design.id} needs ${name}: ${meaning}`);
    if (choices && typeof value !== 'number' && !choices.includes(value as string))
      throw new InputError(`${name} must be one of ${choices.join(', ')}, not ${quote(value)}`);
    const number =
      typeof value === 'string' ? (choices?.indexOf(value) ?? numberUnder(name, value) ?? value) : value;
    parameters[name] = requireInteger(name, number, least, most);
  }
  design.validate?.({ parameters, table });
  return { parameters, table };
}

function parseTable(spec: TableSpec, text: unknown): number[] {
  if (text === undefined) return [];
  if (typeof text !== 'string') throw new InputError(`${spec.name} must be text, not ${quote(text)}`);
  return spec.parse(text);
}

/** As users write it: each choice as its word, and the table as text. */
export function displaySetup(
  design: Omit<Configurable, 'bounds'>,
  { parameters, table }: Setup,
): Record<string, number | string> {
  return {
    ...Object.fromEntries(
      design.parameters.map(({ name, choices }) => [name, choices?.[parameters[name]] ?? parameters[name]]),
    ),
    ...(design.table && table.length > 0 && { [design.table.name]: design.table.format(table) }),
  };
}

/** Each size that is below its bound, in words. */
export function shortfalls(design: Configurable, setup: Setup): string[] {
  return design.bounds(setup).flatMap(({ parameter, safe }) => {
    if (parameter === undefined || setup.parameters[parameter] >= safe) return [];
    return `${parameter} is ${setup.parameters[parameter]}, below ${design.id}'s bound of ${safe}`;
  });
}

/** Whether a running machine can go over to `next` with all that it holds. */
export function canCarryOver(design: Configurable, now: Setup, next: Setup): boolean {
  const hasGrown = design.table?.canGrow === true && now.table.length > 0;
  return (
    design.parameters.every(
      ({ name, isLive }) => isLive === true || now.parameters[name] === next.parameters[name],
    ) &&
    (hasGrown || now.table.length === next.table.length) &&
    now.table.every((word, index) => word === next.table[index])
  );
}

export function count(
  name: string,
  meaning: string,
  least: number,
  most: number,
  byDefault?: number | ParameterSpec['byDefault'],
): ParameterSpec {
  return {
    name,
    meaning,
    least,
    most,
    byDefault: typeof byDefault === 'number' ? () => byDefault : byDefault,
  };
}

export const live = (spec: ParameterSpec): ParameterSpec => ({ ...spec, isLive: true });
export const SEED = live(count('drawSeed', "the seed of the machine's own chances", 0, 2 ** 31 - 1, 1));

/** A memory's high-water mark beside what is proven to be enough, and what the board has. */
export type Margin = { name: string } & Record<'peak' | 'bound' | 'size', number>;
