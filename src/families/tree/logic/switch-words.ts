// The tree is numbered as a heap: the root is 1, the children of u are 2u and 2u + 1, and leaf i is leaves + i.
import { InputError, quote } from '../../../kernels/errors.js';

export const LEFT = 0;
export const RIGHT = 1;
export const PARENT = 2;
const SIDE_NAMES = 'LRP';

export type Pair = [source: number, destination: number];

/** One word for each switch, by its number. Bits 2s and 2s + 1 hold 1 + the side that drives side s, or 0. */
export type SwitchWords = Uint8Array;

export interface TreeRound {
  readonly pairs: Pair[];
  readonly words: SwitchWords;
}

export function connection(from: number, to: number): number {
  return (from + 1) << (2 * to);
}

/** -1 if nothing drives that side. */
export function driverOf(word: number, side: number): number {
  return ((word >> (2 * side)) & 3) - 1;
}

/** From text such as "L>R P>L". */
export function wordOf(text: string): number {
  return [...text.matchAll(/(\w)>(\w)/g)].reduce(
    (word, [, from, to]) => word | connection(SIDE_NAMES.indexOf(from), SIDE_NAMES.indexOf(to)),
    0,
  );
}

export function connectionsOf(word: number): string[] {
  return [LEFT, RIGHT, PARENT]
    .flatMap((side) =>
      driverOf(word, side) < 0 ? [] : `${SIDE_NAMES[driverOf(word, side)]}>${SIDE_NAMES[side]}`,
    )
    .sort();
}

/** The same settings with left and right exchanged throughout the tree. */
export function mirrored(words: SwitchWords): SwitchWords {
  const other = [RIGHT, LEFT, PARENT];
  return words.map((_, node) => {
    if (node === 0) return 0;
    const word = words[node ^ ((1 << (31 - Math.clz32(node))) - 1)];
    return other.reduce(
      (all, to, side) => all | (driverOf(word, side) < 0 ? 0 : connection(other[driverOf(word, side)], to)),
      0,
    );
  });
}

/** Flags have a letter for each leaf: s for a source, d for a destination and n for neither. They pair like brackets. */
export function pairsOfFlags(flags: string): Pair[] {
  const open: number[] = [];
  const pairs: Pair[] = [];
  for (let leaf = 0; leaf < flags.length; leaf++) {
    if (flags[leaf] === 's') open.push(leaf);
    else if (flags[leaf] === 'd')
      pairs.push([open.pop() ?? unmatched(leaf, 'destination with no source to its left'), leaf]);
    else if (flags[leaf] !== 'n')
      throw new InputError(`the flag of leaf ${leaf} must be s, d or n, not ${quote(flags[leaf])}`);
  }
  if (open.length > 0) unmatched(open[0], 'source with no destination to its right');
  return pairs.sort(([a], [b]) => a - b);
}

function unmatched(leaf: number, what: string): never {
  throw new InputError(`leaf ${leaf} is a ${what}`);
}

/** Undefined unless flags can stand for these pairs: they must go rightward, share no leaf and never cross. */
export function flagsOfPairs(leaves: number, pairs: readonly Pair[]): string | undefined {
  const letters = new Array<string>(leaves).fill('n');
  for (const [source, destination] of pairs) {
    if (source >= destination || letters[source] !== 'n' || letters[destination] !== 'n') return undefined;
    [letters[source], letters[destination]] = ['s', 'd'];
  }
  const [flags, destinationOf] = [letters.join(''), new Map(pairs)];
  return pairsOfFlags(flags).every(([source, destination]) => destinationOf.get(source) === destination)
    ? flags
    : undefined;
}
