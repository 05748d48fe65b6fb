import type { About } from './about.js';
import type { Trace, TraceVerdict } from './trace.js';

/** What the host does for a system. */
export const ROLES = {
  planned: 'the host computes a program for every frame',
  tabled: 'the host computes tables when something changes',
  supervised: 'the board decides each slot, and the host checks it',
  sizing: 'it answers a design question',
};
export type Role = keyof typeof ROLES;

export interface CatalogueEntry extends Description {
  readonly roles: readonly Role[];
  /** A shell line that runs in any folder. */
  readonly example: string;
  /** Answers a problem read from YAML or JSON with plain data. Validates it first. */
  solve(problem: unknown): unknown;
  /** Present if the system leaves traces. */
  verify?(trace: Trace): TraceVerdict;
}

/** What the catalogue says about a system. */
export interface Description {
  readonly id: string;
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly guarantee: string;
  /** Author, title and year. */
  readonly source: string;
}

export type Entry = Omit<CatalogueEntry, 'example' | 'source'> & { readonly source?: string };

/** `source` is for the entries that cite none of their own. */
export function withExamples(family: string, source: string, entries: readonly Entry[]): CatalogueEntry[] {
  return entries.map((entry) => ({
    source,
    ...entry,
    example: `heddle solve ${entry.id} examples/${family}/${entry.id}.yaml`,
  }));
}

export function hasKey(problem: unknown, key: string): boolean {
  return Object.hasOwn(Object(problem) as object, key);
}

export function isCalled({ id, aliases }: Description, name: string): boolean {
  return id === name || aliases?.includes(name) === true;
}

/** For a library function, which validates its own question. */
export const asking =
  (answer: (question: never) => unknown) =>
  (problem: unknown): unknown =>
    answer(problem as never);

/** The same entry, but that a problem with this key goes to `solve`. */
export function orWith(entry: Entry, key: string, solve: (problem: never) => unknown): Entry {
  return {
    ...entry,
    solve: (problem) => (hasKey(problem, key) ? solve(problem as never) : entry.solve(problem)),
  };
}

export interface SystemInfo {
  id: string;
  aliases: string[];
  family: string;
  roles: Role[];
  summary: string;
  guarantee: string;
  source: string;
  example: string;
}

/** A family's `catalogue.ts`. */
export interface Catalogue {
  readonly CATALOGUE: readonly CatalogueEntry[];
  readonly ABOUT?: About;
  /** The SVG picture of what one of its entries answered, if that has one. */
  drawAnswer?(answer: object): string | undefined;
}

/** What `solve` gives for such a problem, by id. Each family adds its ids in its `solutions.ts`. */
export interface Solutions<Problem> {}

/** One type if the problem has the key, and the other if not. It can be either if the problem's type does not say. */
export type ByKey<Problem, Key extends string, With, Without> = unknown extends Problem
  ? With | Without
  : Problem extends Record<Key, object | string | number | true>
    ? With
    : Key extends keyof Problem
      ? With | Without
      : Without;

export type RunOrTrace<Problem, Run> = ByKey<Problem, 'trace', Trace, Run>;

export type SystemId = keyof Solutions<unknown>;
