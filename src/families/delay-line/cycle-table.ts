// An interchange's table, and its section as it crosses the wire. docs/protocol.md gives the layout.
import type { Section } from '../../contract/board.js';
import { readSection } from '../../contract/sections.js';
import { bitsFor, BitWriter, type BitReader } from '../../kernels/bits.js';
import { InputError } from '../../kernels/errors.js';
import type { Interchange } from './interchange.js';
import { DARK, isTwoByTwo, setCell, type Settings, type Switch } from './netlist.js';

/** What a board reports as the place of a slot from which no packet left. */
export const NO_PLACE = 2 ** 32 - 1;

export interface CycleTable {
  /** By slot, 1 if a packet may enter then. */
  readonly admitted: Uint8Array;
  /** A line must go on playing the table for this many cycles after the last that it admitted by it. */
  readonly drainCycles: number;
  /** By slot, which each switch counts from its own offset. */
  readonly settings: readonly Settings[];
}

const DRAIN_BITS = 16;

/** Admits nothing. Its 2×2 switches are on cross and the others dark. */
export function emptyTable({ construction, slots, inlets }: Interchange): CycleTable {
  const idle = new Int32Array(inlets).fill(DARK);
  for (const each of construction.netlist.switches.filter(isTwoByTwo)) setCell(idle, each, true);
  const settings = Array.from({ length: slots }, () => idle.slice());
  return { admitted: new Uint8Array(slots), drainCycles: 0, settings };
}

export function packTable(
  { construction }: Interchange,
  { admitted, drainCycles, settings }: CycleTable,
): Section {
  const bits = new BitWriter();
  bits.write(drainCycles, DRAIN_BITS);
  for (const isAdmitted of admitted) bits.write(isAdmitted, 1);
  for (const each of construction.netlist.switches)
    for (const row of settings) writeSetting(bits, each, ownPart(row, each));
  return { kind: 'switch-states', payload: bits.finish() };
}

/** The size of a section in which every switch is lit in every slot. */
export function fullTableBytes({ construction, slots }: Interchange): number {
  const slotBits = construction.netlist.switches.reduce((total, each) => {
    const { fewer, width } = sidesOf(each);
    return total + 1 + (isTwoByTwo(each) ? 0 : fewer * width);
  }, 1);
  return Math.ceil((DRAIN_BITS + slots * slotBits) / 8);
}

export function unpackTable(interchange: Interchange, sections: readonly Section[]): CycleTable | undefined {
  const { construction, slots, tailSlots, isLine, loops } = interchange;
  return readSection(sections, 'switch-states', (bits) => {
    const drainCycles = bits.read(DRAIN_BITS);
    const mostDrain = isLine ? Math.ceil(tailSlots / slots) : 0;
    if (drainCycles > mostDrain)
      throw new InputError(`this interchange drains in ${mostDrain} cycles, not ${drainCycles}`);
    const { admitted, settings } = emptyTable(interchange);
    for (let slot = 0; slot < slots; slot++) admitted[slot] = bits.read(1);
    for (const [index, each] of construction.netlist.switches.entries()) {
      for (const [slot, row] of settings.entries()) {
        readSetting(bits, each, row);
        // A bar anywhere but in the later slot of a pair would mix one cycle with the next.
        if (!isLine && loops[index] > 0 && row[each.firstInlet] === 0 && (slot & loops[index]) === 0)
          throw new InputError(`cell ${index} may not be on bar at place ${slot}`);
      }
    }
    return { admitted, drainCycles, settings };
  });
}

function ownPart(row: Settings, { firstInlet, inlets }: Switch): Settings {
  return row.subarray(firstInlet, firstInlet + inlets.length);
}

/** A setting is told from the side with fewer ports, in numbers of `width` bits. */
function sidesOf({ inlets, outlets }: Switch): {
  byInlet: boolean;
  fewer: number;
  more: number;
  width: number;
} {
  const byInlet = inlets.length <= outlets.length;
  const [fewer, more] = byInlet ? [inlets.length, outlets.length] : [outlets.length, inlets.length];
  return { byInlet, fewer, more, width: bitsFor(more) };
}

function writeSetting(bits: BitWriter, at: Switch, outletOf: Settings): void {
  if (isTwoByTwo(at)) {
    bits.write(Number(outletOf[0] === 0), 1);
    return;
  }
  const isLit = outletOf.some((outlet) => outlet !== DARK);
  bits.write(Number(isLit), 1);
  if (!isLit) return;
  const { byInlet, fewer, width } = sidesOf(at);
  for (let port = 0; port < fewer; port++)
    bits.write(1 + (byInlet ? outletOf[port] : outletOf.indexOf(port)), width);
}

function readSetting(bits: BitReader, at: Switch, row: Settings): void {
  const isSet = bits.read(1) === 1;
  if (isTwoByTwo(at)) setCell(row, at, !isSet);
  if (isTwoByTwo(at) || !isSet) return;
  const { byInlet, fewer, more, width } = sidesOf(at);
  const joined = new Set<number>();
  for (let port = 0; port < fewer; port++) {
    const other = bits.read(width) - 1;
    if (other === DARK) continue;
    if (other >= more) throw new InputError(`the switch "${at.name}" has no port ${other}`);
    if (joined.has(other)) throw new InputError(`the switch "${at.name}" joins two ports to port ${other}`);
    joined.add(other);
    row[at.firstInlet + (byInlet ? port : other)] = byInlet ? other : port;
  }
}
