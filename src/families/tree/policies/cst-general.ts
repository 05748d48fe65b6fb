import { descend, type Memo } from '../logic/descent.js';
import type { Pair, TreeRound } from '../logic/switch-words.js';

/** Schedules rightward pairs in at most 2 × width - 1 rounds. A pair's id is its source. */
export function scheduleGeneral(leaves: number, pairs: readonly Pair[]): TreeRound[] {
  const rounds: TreeRound[] = [];
  for (let left = pairs.toSorted(([a], [b]) => a - b); left.length > 0;) {
    const { words, sources } = descend(ascend(leaves, left), leaves);
    rounds.push({ pairs: left.filter(([source]) => sources[source] >= 0), words });
    left = left.filter(([source]) => sources[source] < 0);
  }
  return rounds;
}

/** Each switch hears the ids that are unmatched below it, and passes on those that do not match at it. */
function ascend(leaves: number, pairs: readonly Pair[]): Memo[] {
  const [sources, destinations] = [0, 1].map(() => new Array<readonly number[]>(2 * leaves).fill([]));
  for (const [source, destination] of pairs)
    sources[leaves + source] = destinations[leaves + destination] = [source];
  const memos = new Array<Memo>(leaves);
  for (let node = leaves - 1; node >= 1; node--) {
    const [left, right] = [2 * node, 2 * node + 1];
    const [fromLeft, toRight] = [new Set(sources[left]), new Set(destinations[right])];
    sources[node] = [...sources[left].filter((id) => !toRight.has(id)), ...sources[right]];
    destinations[node] = [...destinations[left], ...destinations[right].filter((id) => !fromLeft.has(id))];
    memos[node] = {
      isSourceLeft: (id) => fromLeft.has(id),
      isDestinationRight: (id) => toRight.has(id),
      pick: sources[left].find((id) => toRight.has(id)) ?? -1,
    };
  }
  return memos;
}
