import { connection, LEFT, PARENT, RIGHT, type SwitchWords } from './switch-words.js';

/** What a switch keeps from the upward sweep. */
export interface Memo {
  isSourceLeft(id: number): boolean;
  isDestinationRight(id: number): boolean;
  /** The id that it would choose among the pairs that match at it, or -1. */
  readonly pick: number;
}

/** The downward sweep. `sources` gives the id that comes back to each leaf as a source, or -1. */
export function descend(memos: readonly Memo[], leaves: number): { words: SwitchWords; sources: Int32Array } {
  const words = new Uint8Array(leaves);
  const [sources, destinations] = [0, 1].map(() => new Int32Array(2 * leaves).fill(-1));
  for (let node = 1; node < leaves; node++) {
    const [memo, left, right] = [memos[node], 2 * node, 2 * node + 1];
    if (sources[node] >= 0) {
      const side = memo.isSourceLeft(sources[node]) ? LEFT : RIGHT;
      words[node] |= connection(side, PARENT);
      sources[left + side] = sources[node];
    }
    if (destinations[node] >= 0) {
      const side = memo.isDestinationRight(destinations[node]) ? RIGHT : LEFT;
      words[node] |= connection(PARENT, side);
      destinations[left + side] = destinations[node];
    }
    if (memo.pick < 0 || sources[left] >= 0 || destinations[right] >= 0) continue;
    words[node] |= connection(LEFT, RIGHT);
    sources[left] = destinations[right] = memo.pick;
  }
  return { words, sources: sources.subarray(leaves) };
}
