import { BitReader } from '../kernels/bits.js';
import { InputError } from '../kernels/errors.js';
import type { Section, SectionKind, Tables } from './board.js';

/** Reads a section to its end, if the program has it. */
export function readSection<T>(
  sections: readonly Section[],
  kind: SectionKind,
  read: (bits: BitReader) => T,
): T | undefined {
  const section = sections.find((each) => each.kind === kind);
  if (!section) return undefined;
  const bits = new BitReader(section.payload);
  const value = read(bits);
  if (bits.wholeBytesLeft > 0)
    throw new InputError(`the ${kind} section has ${bits.wholeBytesLeft} bytes too many`);
  return value;
}

export function requireTable(tables: Tables, kind: keyof Tables, length: number): Uint32Array {
  const table = tables[kind];
  if (table?.length !== length) throw new RangeError(`the board must report ${length} values of ${kind}`);
  return table;
}
