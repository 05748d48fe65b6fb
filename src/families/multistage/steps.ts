import { SECTION_HEADER_BYTES, type FullGeometry, type Section } from '../../contract/board.js';
import { readSection } from '../../contract/sections.js';
import { bitsFor, BitWriter } from '../../kernels/bits.js';
import { InputError } from '../../kernels/errors.js';
import type { Step, StepRules, StepTable } from './checker.js';
import type { RoutedFabric } from './part.js';
import { restingSettings, setSwap, type Wiring } from './wiring.js';

export function stepRulesOf(geometry: FullGeometry, { kind, steps }: RoutedFabric): StepRules {
  const { frameSlots, scheduling } = geometry;
  const staysLit = scheduling !== undefined && scheduling.switching !== 'simultaneous';
  return {
    frameSlots,
    steps,
    planes: scheduling?.planes ?? 1,
    darkSlots: staysLit ? 0 : (scheduling?.reconfigSlots ?? 0),
    staysLit,
    mayFork: kind === 'cst' && !scheduling,
  };
}

/** A fabric's settings as they cross the wire. docs/protocol.md gives the layout. */
export class StepCodec {
  private readonly slotBits: number;
  private readonly depthBits: number;

  constructor(
    private readonly wiring: Wiring,
    private readonly rules: StepRules,
  ) {
    this.slotBits = bitsFor(rules.frameSlots);
    this.depthBits = bitsFor(rules.steps);
  }

  /** The size of the section when every plane has that many steps. */
  bytesAt(steps: number): number {
    const { wiring, slotBits } = this;
    const settingBits = wiring.elements.reduce(
      (total, { isSwap, inlets, outlets }) => total + (isSwap ? 1 : outlets * bitsFor(inlets.length)),
      0,
    );
    const planeBits = this.depthBits + steps * (2 * slotBits + wiring.ports + settingBits);
    return SECTION_HEADER_BYTES + Math.ceil((slotBits + this.rules.planes * planeBits) / 8);
  }

  pack({ cycleSlots, planes }: StepTable): Section {
    const bits = new BitWriter();
    bits.write(cycleSlots, this.slotBits);
    for (const steps of planes) {
      bits.write(steps.length, this.depthBits);
      for (const { start, slots, senders, settings } of steps) {
        bits.write(start, this.slotBits);
        bits.write(slots, this.slotBits);
        for (const sends of senders) bits.write(sends, 1);
        for (const { isSwap, inlets, firstLink, outlets } of this.wiring.elements) {
          if (isSwap) bits.write(settings[firstLink], 1);
          else
            for (let link = firstLink; link < firstLink + outlets; link++)
              bits.write(settings[link] + 1, bitsFor(inlets.length));
        }
      }
    }
    return { kind: 'fabric-settings', payload: bits.finish() };
  }

  unpack(sections: readonly Section[]): StepTable {
    const { wiring, slotBits } = this;
    const table = readSection(sections, 'fabric-settings', (bits): StepTable => {
      const readStep = (): Step => {
        const [start, slots] = [bits.read(slotBits), bits.read(slotBits)];
        const senders = new Uint8Array(wiring.ports).map(() => bits.read(1));
        const settings = restingSettings(wiring);
        for (const { isSwap, inlets, firstLink, outlets } of wiring.elements) {
          if (isSwap) setSwap(settings, firstLink, bits.read(1));
          else
            for (let link = firstLink; link < firstLink + outlets; link++)
              settings[link] = bits.read(bitsFor(inlets.length)) - 1;
        }
        return { start, slots, senders, settings };
      };
      return {
        cycleSlots: bits.read(slotBits),
        planes: Array.from({ length: this.rules.planes }, () =>
          Array.from({ length: bits.read(this.depthBits) }, readStep),
        ),
      };
    });
    if (!table) throw new InputError('the program has no fabric-settings section');
    return table;
  }
}
