// The unit that a header or a title states, in the spelling that `--unit` takes.

const PREFIX = '(kilo|mega|giga|tera|[kmgt]i?)?';
const PER_SECOND = '(ps|(?: ?/ ?| per |per| )s(?:ec(?:ond)?)?)?';
const UNIT = new RegExp(
  `(?<![\\p{L}\\d])${PREFIX}(bits?|bytes?|octets?|b)${PER_SECOND}(?![\\p{L}\\d])`,
  'giu',
);
/** With one of these, the values are not simply in the unit that is named. */
const QUALIFIED = /\/|\bper\b|[x×*^] ?\d|\d\s*$|thousand|million|billion|hundred|%|percent|\blog/i;

/**
 * Of a column's name, such as `bytes`, `rate_mbps` or `Traffic (Gb/s)`. Bytes a second are given as eight times as many
 * bits, so MB/s is `8Mbps`.
 */
export function unitOf(name: string): string | undefined {
  // nfdump calls its columns of bytes ibyt and obyt.
  const spaced = name
    .replace(/^[io]byt$/, 'bytes')
    .replace(/_/g, ' ')
    .replace(/(\p{Ll})(\p{Lu}\p{Ll}|[KMGT]B)/gu, '$1 $2');
  // A lone B is likelier a port's name.
  const found = [...spaced.matchAll(UNIT)].filter(([text]) => text.length > 1 || /[([]B[)\]]/.test(spaced));
  if (found.length !== 1) return undefined;
  const [text, given = '', base, perSecond] = found[0] as (string | undefined)[] as [
    string,
    string?,
    ...string[],
  ];
  const [before, after] = [spaced.slice(0, found[0].index), spaced.slice(found[0].index + text.length)];
  if (QUALIFIED.test(before.replace(/\//g, '')) || QUALIFIED.test(after.replace(/\d\s*$/, '')))
    return undefined;
  const isBinary = /^.i$/i.test(given);
  const letter = given.slice(0, 1).toUpperCase();
  const prefix = isBinary ? `${letter}i` : letter.replace('K', 'k');
  // MBPS and mbps are bits, and MB and mb bytes. Where the case is mixed, it tells.
  const isShortBytes = perSecond
    ? base === 'B' && perSecond !== 'PS'
    : base === 'B' || text === text.toLowerCase();
  const isBytes = base.length === 1 ? isShortBytes : !/^bit/i.test(base);
  if (!perSecond) return `${prefix}${isBytes ? 'B' : 'bit'}`;
  if (!isBinary) return `${isBytes ? 8 : ''}${prefix}bps`;
  return `${(isBytes ? 8 : 1) * 1024 ** ('KMGT'.indexOf(letter) + 1)}bps`;
}

/** Of a title or a comment, which may name other amounts too: only "in Gb/s", "(MB)", "unit: bytes" or a unit alone. */
export function unitOfTitle(title: string): string | undefined {
  const [, ...phrases] =
    /[([]([^()[\]]{1,40})[)\]]|\b(?:in|units?\s*[:=]?)\s+([^,;]{1,40})|^(\S{1,20})$/i.exec(title) ?? [];
  const phrase = phrases.find(Boolean);
  return phrase === undefined ? undefined : unitOf(phrase);
}

export function isRate(unit: string | undefined): boolean {
  return unit?.endsWith('bps') ?? false;
}
