import { sum } from '../../kernels/arrays.js';
import type { Netlist } from './netlist.js';

export interface PartsList {
  readonly switches: number;
  /** Inlets and outlets, over all the switches. */
  readonly ports: number;
  readonly fibreSlots: number;
  readonly switchSizes: readonly { inlets: number; outlets: number; count: number }[];
  readonly fibreLengths: readonly { slots: number; count: number }[];
}

const METRES_A_NANOSECOND = 0.299792458;
/** Of standard single-mode fibre at 1550 nm. */
export const GROUP_INDEX = 1.468;

export function fibreMetres(slots: number, slotNs: number, groupIndex = GROUP_INDEX): number {
  return (slots * slotNs * METRES_A_NANOSECOND) / groupIndex;
}

export function partsOf({ switches, fibres }: Netlist): PartsList {
  const sizes = switches.map(({ inlets, outlets }) => ({ inlets: inlets.length, outlets: outlets.length }));
  return {
    switches: switches.length,
    ports: sum(sizes.map(({ inlets, outlets }) => inlets + outlets)),
    fibreSlots: sum(fibres.map(({ slots }) => slots)),
    switchSizes: tally(sizes).sort((a, b) => a.inlets - b.inlets || a.outlets - b.outlets),
    fibreLengths: tally(fibres.map(({ slots }) => ({ slots }))).sort((a, b) => a.slots - b.slots),
  };
}

function tally<Part extends object>(parts: readonly Part[]): (Part & { count: number })[] {
  const kinds = new Map<string, Part & { count: number }>();
  for (const part of parts) {
    const key = JSON.stringify(part);
    kinds.set(key, { ...part, count: 1 + (kinds.get(key)?.count ?? 0) });
  }
  return [...kinds.values()];
}
