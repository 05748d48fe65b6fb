// A quasi-circuit board's section and table as they cross the wire. docs/protocol.md gives the layouts.
import { SECTION_HEADER_BYTES, type Geometry, type Section } from '../../contract/board.js';
import { readSection } from '../../contract/sections.js';
import { bitsFor, BitWriter } from '../../kernels/bits.js';
import { InputError } from '../../kernels/errors.js';
import { hashOf } from '../../kernels/hash.js';
import { SPLITTINGS, type Splitting } from './part.js';
import { benesLevels } from './policies/qc-benes.js';

export interface Policers {
  readonly splitting: Splitting;
  /** Of the inner links, from the outermost. */
  readonly capacities: readonly number[];
  /** Row by row: the cells that each pair may send in a frame. */
  readonly rates: Uint32Array;
}

/** The start of the `link-counts` table. A peak for each class of link follows, and then each port's two loads. */
export const LINK_COUNTERS = ['policersHash', 'policedCells', 'overflowCells'] as const;

export class PolicerCodec {
  readonly levels: number;
  private readonly rateBits: number;
  private readonly capacityBits: number;

  constructor(
    private readonly geometry: Geometry,
    private readonly innerCells: number,
  ) {
    this.levels = benesLevels(geometry.ports);
    this.rateBits = bitsFor(geometry.lineCells);
    this.capacityBits = bitsFor(innerCells);
  }

  get worstBytes(): number {
    const bits = 1 + (this.levels - 1) * this.capacityBits + this.geometry.ports ** 2 * (1 + this.rateBits);
    return SECTION_HEADER_BYTES + Math.ceil(bits / 8);
  }

  get reportedValues(): number {
    return LINK_COUNTERS.length + this.levels + 2 * this.geometry.ports;
  }

  pack({ splitting, capacities, rates }: Policers): Section {
    const bits = new BitWriter();
    bits.write(SPLITTINGS.indexOf(splitting), 1);
    for (const capacity of capacities) bits.write(capacity, this.capacityBits);
    for (const rate of rates) {
      bits.write(Number(rate > 0), 1);
      if (rate > 0) bits.write(rate, this.rateBits);
    }
    return { kind: 'policers', payload: bits.finish() };
  }

  /** With the hash by which a board says that it has them. */
  unpack(sections: readonly Section[]): (Policers & { readonly hash: number }) | undefined {
    const { ports, lineCells } = this.geometry;
    const policers = readSection(sections, 'policers', (bits) => ({
      splitting: SPLITTINGS[bits.read(1)],
      capacities: Array.from({ length: this.levels - 1 }, () => bits.read(this.capacityBits)),
      rates: Uint32Array.from({ length: ports ** 2 }, () => (bits.read(1) ? bits.read(this.rateBits) : 0)),
    }));
    if (!policers) return undefined;
    if (
      policers.capacities.some((cells) => cells > this.innerCells) ||
      policers.rates.some((cells) => cells > lineCells)
    )
      throw new InputError('a capacity or a rate is more than its link can carry');
    return { ...policers, hash: hashOf(sections.find(({ kind }) => kind === 'policers')?.payload ?? []) };
  }
}
