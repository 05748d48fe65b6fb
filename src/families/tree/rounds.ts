import { SECTION_HEADER_BYTES, type Geometry, type Section } from '../../contract/board.js';
import { readSection } from '../../contract/sections.js';
import { bitsFor, BitWriter } from '../../kernels/bits.js';
import { InputError } from '../../kernels/errors.js';
import type { RoundTablePart } from './part.js';
import type { Transfer } from './policies/fair-frame.js';

export interface RoundList {
  /** The slots that each matching holds. */
  readonly pps: number;
  /** Whether a connection with room left also takes packets that were not promised to it. */
  readonly topUp: boolean;
  readonly transfers: readonly Transfer[];
}

/** A frame's matchings as they cross the wire. docs/protocol.md gives the layout. */
export class RoundCodec {
  constructor(
    private readonly geometry: Geometry,
    private readonly part: RoundTablePart,
  ) {}

  bytesFor(matchings: number, pps: number): number {
    const { ports, frameSlots } = this.geometry;
    const bits =
      bitsFor(frameSlots) +
      1 +
      bitsFor(this.part.depth) +
      matchings * ports * (bitsFor(ports) + bitsFor(pps));
    return SECTION_HEADER_BYTES + Math.ceil(bits / 8);
  }

  pack({ pps, topUp, transfers }: RoundList): Section {
    const { ports, frameSlots } = this.geometry;
    const bits = new BitWriter();
    bits.write(pps, bitsFor(frameSlots));
    bits.write(Number(topUp), 1);
    bits.write(transfers.length, bitsFor(this.part.depth));
    for (const { outputs, packets } of transfers) {
      outputs.forEach((output, input) => {
        bits.write(output + 1, bitsFor(ports));
        if (output >= 0) bits.write(packets[input], bitsFor(pps));
      });
    }
    return { kind: 'round-list', payload: bits.finish() };
  }

  /** Throws unless the list is there and fits the table and the frame. */
  unpack(sections: readonly Section[]): RoundList {
    const { ports, frameSlots } = this.geometry;
    const list = readSection(sections, 'round-list', (bits): RoundList => {
      const [pps, topUp, count] = [
        bits.read(bitsFor(frameSlots)),
        bits.read(1) === 1,
        bits.read(bitsFor(this.part.depth)),
      ];
      if (count > this.part.depth || count * pps > frameSlots)
        throw new InputError(`${count} matchings of ${pps} slots do not fit`);
      const transfers = Array.from({ length: count }, () => {
        const [outputs, packets] = [new Int32Array(ports), new Int32Array(ports)];
        for (let input = 0; input < ports; input++)
          if ((outputs[input] = bits.read(bitsFor(ports)) - 1) >= 0) packets[input] = bits.read(bitsFor(pps));
        return { outputs, packets };
      });
      return { pps, topUp, transfers };
    });
    if (!list) throw new InputError('the program has no round-list section');
    return list;
  }
}
