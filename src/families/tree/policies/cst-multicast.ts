import { UnmetError } from '../../../kernels/errors.js';
import { connection, LEFT, PARENT, RIGHT, type SwitchWords } from '../logic/switch-words.js';

export interface Multicast {
  readonly source: number;
  readonly destinations: readonly number[];
}

const SOURCE = 1;
const LEFTMOST = 2;
const RIGHTMOST = 4;
const COMPLETE = SOURCE | LEFTMOST | RIGHTMOST;

/** One pass upward, for multicasts that share no leaf. A node reports each open one, and which of its ends are below. */
export function configureMulticasts(leaves: number, multicasts: readonly Multicast[]): SwitchWords {
  const reports = Array.from({ length: 2 * leaves }, () => new Map<number, number>());
  multicasts.forEach(({ source, destinations }, id) => {
    const [leftmost, rightmost] = [Math.min(...destinations), Math.max(...destinations)];
    reports[leaves + source].set(id, SOURCE);
    for (const leaf of destinations)
      reports[leaves + leaf].set(
        id,
        (leaf === leftmost ? LEFTMOST : 0) | (leaf === rightmost ? RIGHTMOST : 0),
      );
  });
  const words = new Uint8Array(leaves);
  for (let node = leaves - 1; node >= 1; node--) {
    const children = [reports[2 * node], reports[2 * node + 1]];
    for (const id of new Set(children.flatMap((child) => [...child.keys()]))) {
      const [left, right] = children.map((child) => child.get(id) ?? 0);
      const driver = left & SOURCE ? LEFT : right & SOURCE ? RIGHT : PARENT;
      for (const side of [LEFT, RIGHT])
        if (side !== driver && children[side].has(id)) words[node] |= connection(driver, side);
      if ((left | right) === COMPLETE) continue;
      const rival = [...reports[node]].find(([, bits]) => (bits & SOURCE) === ((left | right) & SOURCE));
      if (rival) {
        const link = driver === PARENT ? 'down to' : 'up from';
        throw new UnmetError(
          `the width exceeds 1: multicasts ${rival[0]} and ${id} both need the link ${link} switch ${node}`,
        );
      }
      reports[node].set(id, left | right);
      if (driver !== PARENT) words[node] |= connection(driver, PARENT);
    }
  }
  return words;
}
