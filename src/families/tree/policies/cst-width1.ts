import { wordOf, type SwitchWords } from '../logic/switch-words.js';

/**
 * By the symbols from the left child and the right: what a switch sends up, and its connections. A symbol is s for
 * an open source, d for an open destination, b for both and n for neither. The other four cases are too wide.
 */
export const SYMBOL_TABLE: Readonly<Record<string, readonly [up: string, connections: string] | undefined>> =
  {
    sd: ['n', 'L>R'],
    sn: ['s', 'L>P'],
    sb: ['s', 'L>R R>P'],
    ds: ['b', 'P>L R>P'],
    dn: ['d', 'P>L'],
    ns: ['s', 'R>P'],
    nd: ['d', 'P>R'],
    nn: ['n', ''],
    nb: ['b', 'P>R R>P'],
    bd: ['d', 'L>R P>L'],
    bn: ['b', 'L>P P>L'],
    bb: ['b', 'L>R P>L R>P'],
  };

/** One pass upward. Returns the settings, or else the switch at which the width is seen to exceed 1. */
export function configureWidthOne(flags: string): SwitchWords | number {
  const leaves = flags.length;
  const symbols = [...new Array<string>(leaves), ...flags.split('')];
  const words = new Uint8Array(leaves);
  for (let node = leaves - 1; node >= 1; node--) {
    const entry = SYMBOL_TABLE[symbols[2 * node] + symbols[2 * node + 1]];
    if (!entry) return node;
    symbols[node] = entry[0];
    words[node] = wordOf(entry[1]);
  }
  return symbols[1] === 'n' ? words : 1;
}
