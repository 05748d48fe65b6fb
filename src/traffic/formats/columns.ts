// What the columns of a list hold, by their names.
import { unitOf } from './units.js';

const SOURCE = /^(src|source|from|ingress|origin|orig|sender|quelle|von|origen|origem|origine)$/;
const DESTINATION =
  /^(dst|dest|destination|to|egress|target|receiver|resp|sink|ziel|nach|destino|destinazione)$/;
/** These say less, so they count only as a name's first word. */
const WEAK_SOURCE = /^(s|i|in|input|row|tx)$/;
const WEAK_DESTINATION = /^(d|j|out|output|col|column|rx)$/;
/** What follows "src" in the name of the column that best stands for a port, best first. */
const ENDPOINTS = [
  /^(node|name|rack|tor|router|switch|site)?$/,
  /ip|addr|host|^[ah]$/,
  /^(?!.*port|p$)/,
  /./,
];
const TIME =
  /^(t|ts|time|timestamp|stamp|stime|date|datetime|epoch|slot|timeslot|step|interval|period|frame|first|start|starttime|second|minute|hour|day|zeit|datum)$/;
/** The kinds of traffic figure, in the order in which one is preferred. */
const AMOUNTS = [
  /^([io]?bytes?|[io]byt|octets?)$/,
  /^(v|value|demand|cells|rate|traffic|volume|weight|amount|size|load|bw|bandwidth|throughput|length|len)$/,
  /^(packets?|[io]?pkts?|pps|count)$/,
];

export function wordsOfName(name: string): string[] {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  const unglued = spaced.replace(/^(src|dst|[sd](?=(ip|addr|port|a|p)$))/, (word) =>
    word.startsWith('s') ? 'src ' : 'dst ',
  );
  return unglued.match(/\p{L}+/gu) ?? [];
}

export function isSourceWord(word: string): boolean {
  return SOURCE.test(word) || WEAK_SOURCE.test(word);
}

export function isDestinationWord(word: string): boolean {
  return DESTINATION.test(word) || WEAK_DESTINATION.test(word);
}

/** Lower is better, and Infinity is no traffic figure at all. */
function amountRank(name: string): number {
  const words = wordsOfName(name);
  if (words.some((word) => /^(capacity|cap|limit)$/.test(word))) return Infinity;
  const kind = AMOUNTS.findIndex((pattern) => words.some((word) => pattern.test(word)));
  if (kind === 0) return 0;
  if (unitOf(name) !== undefined) return 1;
  return kind < 0 ? Infinity : 1 + kind;
}

/** Of those columns, the one that most likely holds the traffic: bytes before rates, and those before packets. */
export function amountColumn(names: readonly string[], among: readonly number[]): number | undefined {
  if (among.length === 1) return among[0];
  const ranks = among.map((column) => amountRank(names[column] ?? ''));
  const best = Math.min(...ranks);
  return best === Infinity ? undefined : among[ranks.indexOf(best)];
}

export function isTimeName(name: string): boolean {
  const words = wordsOfName(name);
  const isLength = words.some((word) => /^(duration|rtt|delay|number|end|last)$/.test(word));
  return !isLength && amountRank(name) === Infinity && words.some((word) => TIME.test(word));
}

/** The source's and the destination's columns. Of a flow record's several pairs, addresses go before TCP ports. */
export function endColumns(names: readonly string[]): [source: number, destination: number] | undefined {
  const [sources, destinations] = [
    candidates(names, SOURCE, WEAK_SOURCE),
    candidates(names, DESTINATION, WEAK_DESTINATION),
  ];
  // Under "src", a lone "d" is the fourth port of a matrix.
  const isAlike = (source: Candidate, destination: Candidate): boolean =>
    names[source.column].length === 1 || names[destination.column].length > 1;
  if (sources.length === 1 && destinations.length === 1)
    return isAlike(sources[0], destinations[0]) && sources[0].column !== destinations[0].column
      ? [sources[0].column, destinations[0].column]
      : undefined;
  const only = (all: Candidate[], { rest, isWeak }: Candidate): Candidate | undefined => {
    const same = all.filter((each) => each.rest === rest && each.isWeak === isWeak);
    return same.length === 1 ? same[0] : undefined;
  };
  const rank = ({ rest, isWeak }: Candidate): number =>
    ENDPOINTS.findIndex((pattern) => pattern.test(rest)) + (isWeak ? 1.5 : 0);
  for (const source of sources.toSorted((a, b) => rank(a) - rank(b))) {
    const destination = only(sources, source) && only(destinations, source);
    if (destination && isAlike(source, destination)) return [source.column, destination.column];
  }
  return undefined;
}

interface Candidate {
  readonly column: number;
  /** Its name without the word for the direction. */
  readonly rest: string;
  readonly isWeak: boolean;
}

function candidates(names: readonly string[], strong: RegExp, weak: RegExp): Candidate[] {
  return names.flatMap((name, column) => {
    const words = wordsOfName(name);
    const found = words.findIndex((word, index) => strong.test(word) || (index === 0 && weak.test(word)));
    if (found < 0 || amountRank(name) < Infinity || words.includes('time')) return [];
    return { column, rest: words.toSpliced(found, 1).join(''), isWeak: !strong.test(words[found]) };
  });
}
