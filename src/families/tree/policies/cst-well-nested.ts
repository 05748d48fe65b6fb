import { descend, type Memo } from '../logic/descent.js';
import { pairsOfFlags, type TreeRound } from '../logic/switch-words.js';

/** Each flagged leaf's nesting depth, by one sweep of sums up the tree and one down. The ends of a pair share theirs. */
export function nestingIds(flags: readonly string[]): number[] {
  const leaves = flags.length;
  const [sums, before] = [new Int32Array(2 * leaves), new Int32Array(2 * leaves)];
  flags.forEach((flag, leaf) => (sums[leaves + leaf] = Number(flag === 's') - Number(flag === 'd')));
  for (let node = leaves - 1; node >= 1; node--) sums[node] = sums[2 * node] + sums[2 * node + 1];
  for (let node = 2; node < 2 * leaves; node++)
    before[node] = before[node >> 1] + (node & 1) * sums[node - 1];
  return flags.map((flag, leaf) => before[leaves + leaf] - Number(flag === 'd'));
}

/** Exactly as many rounds as the width, from flags alone. Ids are worked out again in each, or intervals would get holes. */
export function scheduleWellNested(text: string): TreeRound[] {
  const rounds: TreeRound[] = [];
  const flags = text.split('');
  for (let left = pairsOfFlags(text); left.length > 0;) {
    const { words, sources } = descend(ascend(flags), flags.length);
    const pairs = left.filter(([source]) => sources[source] >= 0);
    for (const leaf of pairs.flat()) flags[leaf] = 'n';
    rounds.push({ pairs, words });
    left = left.filter(([source]) => sources[source] < 0);
  }
  return rounds;
}

/** The ids from `low`, `count` of them. */
interface Interval {
  readonly low: number;
  readonly count: number;
}

const NONE: Interval = { low: 0, count: 0 };
const holds = ({ low, count }: Interval, id: number): boolean => id >= low && id < low + count;

/** What is left of `outer` when its highest `matched` ids go, followed by `inner`. */
function remainder(outer: Interval, matched: number, inner: Interval): Interval {
  return outer.count === matched ? inner : { low: outer.low, count: outer.count - matched + inner.count };
}

function ascend(flags: readonly string[]): Memo[] {
  const leaves = flags.length;
  const ids = nestingIds(flags);
  const [sources, destinations] = ['s', 'd'].map((wanted) => [
    ...new Array<Interval>(leaves),
    ...flags.map((flag, leaf) => (flag === wanted ? { low: ids[leaf], count: 1 } : NONE)),
  ]);
  const memos = new Array<Memo>(leaves);
  for (let node = leaves - 1; node >= 1; node--) {
    const [fromLeft, toRight] = [sources[2 * node], destinations[2 * node + 1]];
    const matched = Math.min(fromLeft.count, toRight.count);
    sources[node] = remainder(fromLeft, matched, sources[2 * node + 1]);
    destinations[node] = remainder(toRight, matched, destinations[2 * node]);
    memos[node] = {
      isSourceLeft: (id) => holds({ low: fromLeft.low, count: fromLeft.count - matched }, id),
      isDestinationRight: (id) => holds({ low: toRight.low, count: toRight.count - matched }, id),
      pick: matched > 0 ? fromLeft.low + fromLeft.count - matched : -1,
    };
  }
  return memos;
}
