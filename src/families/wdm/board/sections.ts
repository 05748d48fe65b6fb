// What the host pushes to a WDM switch.
import type { Section } from '../../../contract/board.js';
import { readSection } from '../../../contract/sections.js';
import { bitsFor, BitWriter } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import type { DepthChange } from '../checker-depth.js';
import type { Move } from '../logic/ledger.js';
import type { Hardware } from './hardware.js';
import { PATTERN_NAMES } from './part.js';

export function packPattern(name: string): Section {
  return { kind: 'test-pattern', payload: Uint8Array.of(PATTERN_NAMES.indexOf(name)) };
}

export function unpackPattern(sections: readonly Section[]): string | undefined {
  return readSection(sections, 'test-pattern', (bits) => {
    const name = PATTERN_NAMES.at(bits.read(8));
    if (name === undefined) throw new InputError('there is no such test pattern');
    return name;
  });
}

export const DEPTH_CHANGE_BYTES = 6;

export function packDepthChange({ slot, depth, stages }: DepthChange): Section {
  const bits = new BitWriter();
  bits.write(slot, 32);
  bits.write(depth, 8);
  bits.write(stages, 8);
  return { kind: 'depth-change', payload: bits.finish() };
}

export function unpackDepthChange(sections: readonly Section[]): DepthChange | undefined {
  return readSection(sections, 'depth-change', (bits) => ({
    slot: bits.read(32),
    depth: bits.read(8),
    stages: bits.read(8),
  }));
}

/** With no slots and a new run, it empties the switch. */
export interface Steps {
  readonly run: number;
  readonly firstSlot: number;
  readonly slots: readonly (readonly Move[])[];
}

const FIELDS = ['from', 'exit', 'to', 'path'] as const;

export class StepCodec {
  /** The channels of the fibres and of the shared lines, and the buffers. */
  readonly ends: number;
  readonly mostBytes: number;
  private readonly widths: Record<keyof Move, number>;

  constructor(private readonly hardware: Hardware) {
    const { channels, wavelengths, sharedLines, stampBits, inputSlots, outputSlots, middles } = hardware;
    const ends = (this.ends = channels + (stampBits > 0 ? channels : sharedLines * wavelengths));
    this.widths = {
      from: bitsFor(ends - 1),
      exit: Math.max(bitsFor(inputSlots), stampBits),
      to: bitsFor(ends - 1),
      path: bitsFor(middles > 0 ? middles * hardware.innerWavelengths - 1 : outputSlots),
    };
    const moveBits = FIELDS.reduce((total, field) => total + this.widths[field], 0);
    this.mostBytes = 12 + Math.ceil((hardware.slots * (bitsFor(ends) + ends * moveBits)) / 8);
  }

  pack({ run, firstSlot, slots }: Steps): Section {
    const bits = new BitWriter();
    for (const word of [run, firstSlot, slots.length]) bits.write(word, 32);
    for (const moves of slots) {
      bits.write(moves.length, bitsFor(this.ends));
      for (const move of moves) for (const field of FIELDS) bits.write(move[field], this.widths[field]);
    }
    return { kind: 'slot-settings', payload: bits.finish() };
  }

  unpack(sections: readonly Section[]): Steps | undefined {
    const { from, exit, to, path } = this.widths;
    return readSection(sections, 'slot-settings', (bits) => {
      const [run, firstSlot, length] = [bits.read(32), bits.read(32), bits.read(32)];
      if (length > this.hardware.slots) throw new InputError(`${length} slots do not fit in a frame`);
      const readMove = (): Move => ({
        from: bits.read(from),
        exit: bits.read(exit),
        to: bits.read(to),
        path: bits.read(path),
      });
      const readSlot = (): Move[] => Array.from({ length: bits.read(bitsFor(this.ends)) }, readMove);
      return { run, firstSlot, slots: Array.from({ length }, readSlot) };
    });
  }
}
