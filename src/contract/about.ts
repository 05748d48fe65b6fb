/** A letter of the formulas and its meaning. Ids after those are the only systems in which it means that. */
export type Letter = readonly [letter: string, meaning: string, ...ids: string[]];

/** What `heddle explain` says of a family. Its `about.ts` exports one. */
export interface About {
  readonly summary: string;
  /** Of the manual, under docs/. */
  readonly page: string;
  readonly letters: readonly Letter[];
}

/** The letters that a system's summary and guarantee use, in the family's order. */
export function lettersOf(
  { id, summary, guarantee }: Record<'id' | 'summary' | 'guarantee', string>,
  { letters }: About,
): Record<string, string> {
  const own = letters.filter(([, , ...ids]) => ids.includes(id));
  const common = letters.filter(
    ([letter, , ...ids]) => ids.length === 0 && !own.some(([each]) => each === letter),
  );
  const known = [...common, ...own];
  const symbols = known.map(([letter]) => letter).sort((a, b) => b.length - a.length);
  const symbol = new RegExp(symbols.join('|'), 'g');
  // A word made only of letters, as NM is, is their product.
  const words = `${summary} ${guarantee}`.replace(/'s\b/g, '').match(/\p{L}+/gu) ?? [];
  const used = words.flatMap((word) => (word.replace(symbol, '') === '' ? (word.match(symbol) ?? []) : []));
  return Object.fromEntries(
    known.filter(([letter]) => used.includes(letter)).map(([letter, meaning]) => [letter, meaning]),
  );
}
