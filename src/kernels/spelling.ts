// Numbers, shares, times, rates and sizes, read as people write them. Every flag and key goes through here.

/** An exact amount: `times` over `over`. */
export interface Exact {
  readonly times: bigint;
  readonly over: bigint;
}

/** Gives the base units in one `unit`, or undefined if that is no unit of its kind. */
type Unit = (unit: string) => number | undefined;

const SPELT = /^(\d{1,3}(?:,\d{3})+|\d(?:_?\d)*|(?=\.\d))(?:\.(\d*))?(?:e([+-]?\d{1,2}))?\s*(.*)$/i;
const LONGEST_SPELLING = 64;

function read(text: string, unitOf: Unit): Exact | undefined {
  const match = text.length > LONGEST_SPELLING ? null : SPELT.exec(text.trim());
  if (!match) return undefined;
  const [, whole, decimals = '', exponent = '0', unit] = match;
  const size = unitOf(unit);
  // 1,500 is a fraction in much of the world, so a comma is taken only before the base unit, which has no fractions.
  if (size === undefined || (whole.includes(',') && (size !== 1 || whole.startsWith('0')))) return undefined;
  const power = Number(exponent) - decimals.length;
  return {
    times: BigInt(whole.replace(/[,_]/g, '') + decimals) * BigInt(size) * 10n ** BigInt(Math.max(0, power)),
    over: 10n ** BigInt(Math.max(0, -power)),
  };
}

const PREFIXES = ['', 'k', 'm', 'g', 't', 'p'];

function prefixSize(prefix: string): number {
  return (prefix.length > 1 ? 1024 : 1000) ** PREFIXES.indexOf(prefix.slice(0, 1).toLowerCase());
}

/** 1e5, 100k, 4Ki, 10_000, 80%, 4/5 or 1.5x. */
export function readNumber(text: string): Exact | undefined {
  const parts = /^([^/%]*)(?:(%)\s*|\/(.*))?$/.exec(text);
  if (!parts) return undefined;
  const count: Unit = (unit) => {
    const [, prefix] = /^([kKMGT]i?|)[x×]?$/.exec(unit) ?? [];
    return typeof prefix === 'string' ? prefixSize(prefix) : undefined;
  };
  const [above, below] = [read(parts[1], count), read(parts[2] ? '100' : (parts.at(3) ?? '1'), count)];
  if (!above || !below || below.times === 0n || (parts[2] && parts[1].includes(','))) return undefined;
  return { times: above.times * below.over, over: above.over * below.times };
}

const TIMES: readonly [RegExp, number][] = [
  [/^(ns|nsecs?|nanoseconds?)$/i, 1],
  [/^([uµμ](s|secs?)|microseconds?)$/i, 1e3],
  [/^(ms|msecs?|milliseconds?)$/i, 1e6],
  [/^(s|secs?|seconds?)$/i, 1e9],
  [/^(mins?|minutes?)$/i, 60e9],
  [/^m$/, 60e9],
  [/^(h|hrs?|hours?)$/i, 3600e9],
  [/^(d|days?)$/i, 86_400e9],
];

/** In nanoseconds: 40us, 3 ms or 2 seconds. Only 0 needs no unit. */
export function readTime(text: string): Exact | undefined {
  return text === '0' ? readNumber(text) : read(text, (unit) => TIMES.find(([name]) => name.test(unit))?.[1]);
}

/** In bits a second: 10G, 10Gbps, 10 Gb/s, 10 Gbit/s, 10GbE, or 1.25 GB/s in bytes. */
export function readRate(text: string): Exact | undefined {
  return read(text, (unit) => {
    const match = /^([kmgtp]i?|)(?:(b|bits?|bytes?)(ps|\/s|\/sec|e)?)?$/i.exec(unit);
    if (!match || unit === '') return undefined;
    const [, prefix, what = 'b', perSecond = ''] = match;
    // GBPS has no case to go by, and line rates are in bits.
    const isBytes = /^byte/i.test(what) || (what === 'B' && !/^(PS|E)$/.test(perSecond));
    return isBytes && !/s/i.test(perSecond) ? undefined : prefixSize(prefix) * (isBytes ? 8 : 1);
  });
}

/** In bytes: 512B, 512 bytes, 250KB, 4KiB, 1T or 8 Mbit. Mb is refused, since people mean either by it. */
export function readSize(text: string): Exact | undefined {
  const isBits = /bits?$/i.test(text.trim());
  const amount = read(text, (unit) => {
    const [, prefix, what] = /^([kmgtp]i?|)(b|bytes?|octets?|bits?|)$/i.exec(unit) ?? [];
    if (typeof prefix !== 'string' || unit === '' || (what === 'b' && /[A-Z]/.test(prefix))) return undefined;
    return prefixSize(prefix);
  });
  return amount && isBits ? { ...amount, over: 8n * amount.over } : amount;
}

/** The nearest double, in units of `unit`. */
export function approximate(amount: Exact | undefined, unit = 1): number | undefined {
  if (!amount) return undefined;
  const [times, over] = [amount.times, amount.over * BigInt(unit)];
  return times % over === 0n ? Number(times / over) : Number(times) / Number(over);
}

const NAMED_UNITS: readonly [RegExp, (text: string) => Exact | undefined, number][] = [
  [/Gbps$/, readRate, 1e9],
  [/^(bitsPerSecond|baud)$/, readRate, 1],
  [/Bytes$/, readSize, 1],
  [/^megabytes$/, readSize, 1e6],
  [/Gbit$/, readSize, 1e9 / 8],
  [/(Ns|Nanoseconds)$/, readTime, 1],
  [/Microseconds$/, readTime, 1e3],
  [/(Ms|Milliseconds)$/, readTime, 1e6],
];

/** The number that text means under a key. A key that names a unit, as `blockBytes` does, takes any unit of that kind. */
export function numberUnder(key: string, text: string): number | undefined {
  const [, reader, unit] = NAMED_UNITS.find(([name]) => name.test(key)) ?? [];
  if (!reader) return approximate(readNumber(text));
  return (
    approximate(reader(text), unit) ?? (/^[\d\s,_.e+-]+$/i.test(text) ? numberUnder('', text) : undefined)
  );
}

function inUnits(value: number, units: readonly [string, number][]): string {
  const rounded = Number(value.toPrecision(4));
  const [name, size] = units.findLast(([, each]) => each <= rounded) ?? units[0];
  return `${Number((rounded / size).toPrecision(4)).toLocaleString('en-US', { maximumFractionDigits: 6 })} ${name}`;
}

/** These write four digits, in a unit that keeps the number short. */
export function timeText(nanoseconds: number): string {
  return inUnits(
    nanoseconds,
    ['ns', 'µs', 'ms', 's'].map((name, power) => [name, 1000 ** power]),
  );
}

export function rateText(bitsPerSecond: number): string {
  return inUnits(
    bitsPerSecond,
    ['', 'k', 'M', 'G'].map((prefix, power) => [`${prefix}b/s`, 1000 ** power]),
  );
}

export function sizeText(bytes: number): string {
  return inUnits(
    bytes,
    ['', 'k', 'M', 'G', 'T'].map((prefix, power) => [`${prefix}B`, 1000 ** power]),
  );
}

export function percentText(share: number): string {
  return `${Number((100 * share).toPrecision(3)).toLocaleString('en-US', { maximumSignificantDigits: 3 })}%`;
}
