import { SECTION_HEADER_BYTES, type Section } from '../../contract/board.js';
import { readSection } from '../../contract/sections.js';
import { bitsFor, BitWriter } from '../../kernels/bits.js';
import { InputError } from '../../kernels/errors.js';
import { hashOf } from '../../kernels/hash.js';

/** For each slot, the output of each input or -1. */
export type Rows = readonly (readonly number[])[];

export interface Patch {
  /** Of the whole table once it is patched. A board on which it comes out otherwise keeps the table that it had. */
  readonly hash: number;
  readonly rows: ReadonlyMap<number, readonly number[]>;
}

/** Changes to a slot table as they cross the wire. docs/protocol.md gives the layout. */
export class PatchCodec {
  constructor(
    private readonly ports: number,
    private readonly slots: number,
  ) {}

  /** The table with which a board boots. */
  empty(): Rows {
    return new Array<number[]>(this.slots).fill(new Array<number>(this.ports).fill(-1));
  }

  hashOf(rows: Rows): number {
    return hashOf(rows.flat().map((output) => output + 1));
  }

  bytesFor(changedSlots: number): number {
    const slotBits = bitsFor(this.slots);
    return (
      SECTION_HEADER_BYTES +
      Math.ceil((32 + slotBits + changedSlots * (slotBits + this.ports * bitsFor(this.ports))) / 8)
    );
  }

  pack({ hash, rows }: Patch): Section {
    const bits = new BitWriter();
    bits.write(hash, 32);
    bits.write(rows.size, bitsFor(this.slots));
    for (const [slot, outputs] of rows) {
      bits.write(slot, bitsFor(this.slots));
      for (const output of outputs) bits.write(output + 1, bitsFor(this.ports));
    }
    return { kind: 'table-patch', payload: bits.finish() };
  }

  /** Undefined if the program has no patch. Throws if a slot is not there, or is given no matching. */
  unpack(sections: readonly Section[]): Patch | undefined {
    const { ports, slots } = this;
    return readSection(sections, 'table-patch', (bits) => {
      const [hash, rows] = [bits.read(32), new Map<number, number[]>()];
      for (let left = bits.read(bitsFor(slots)); left > 0; left--) {
        const slot = bits.read(bitsFor(slots));
        const outputs = Array.from({ length: ports }, () => bits.read(bitsFor(ports)) - 1);
        const busy = outputs.filter((output) => output >= 0);
        if (slot >= slots || Math.max(...busy) >= ports || new Set(busy).size < busy.length)
          throw new InputError(`the patch for slot ${slot} is no matching of this table`);
        rows.set(slot, outputs);
      }
      return { hash, rows };
    });
  }

  /** Undefined if the patch was made for another table. */
  apply(before: Rows, { hash, rows }: Patch): Rows | undefined {
    const after = before.map((outputs, slot) => rows.get(slot) ?? outputs);
    return this.hashOf(after) === hash ? after : undefined;
  }
}
