import type { SectionKind, TableKind } from '../contract/board.js';
import { heddle } from './generated/heddle.js';

/** A kind's name is the one in heddle.proto, in lower case and with hyphens. */
class Kinds<Name extends string> {
  private readonly names = new Map<number, Name>();
  private readonly numbers = new Map<Name, number>();

  constructor(enumeration: Record<string, string | number>) {
    for (const [text, number] of Object.entries(enumeration)) {
      if (typeof number !== 'number' || number === 0) continue;
      const name = text.toLowerCase().replaceAll('_', '-') as Name;
      this.names.set(number, name);
      this.numbers.set(name, number);
    }
  }

  numberOf(name: Name): number {
    const number = this.numbers.get(name);
    if (number === undefined) throw new RangeError(`heddle.proto has no kind ${name}`);
    return number;
  }

  /** Undefined for a kind from a later release. */
  nameOf(number: number): Name | undefined {
    return this.names.get(number);
  }
}

export const TABLE_KINDS = new Kinds<TableKind>(heddle.TableKind);
export const SECTION_KINDS = new Kinds<SectionKind>(heddle.SectionKind);
