// A planned interchange's section and table as they cross the wire. docs/protocol.md gives the layouts.
import { BitWriter } from '../../kernels/bits.js';
import { InputError, requireInteger } from '../../kernels/errors.js';
import type { Geometry, Section } from '../board.js';
import { requirePowerOfTwo } from '../multistage/parts/sizes.js';
import { readSection } from '../sections.js';
import { State } from '../state.js';
import { newSettings, upAndDown } from './netlist.js';
import { tsiBenes } from './policies/tsi-benes.js';

export const MOST_INTERCHANGE_SLOTS = 4096;

/** By cell, and by slot from the one in which the start of a cycle reaches that cell: 1 for bar, 0 for cross. */
export type CellStates = readonly Uint8Array[];

export function vetInterchange({ interchange }: Geometry): void {
  if (!interchange) return;
  requireInteger("the interchange's slots", interchange.slots, 2, MOST_INTERCHANGE_SLOTS);
  requirePowerOfTwo('an interchange', interchange.slots, 'slots');
}

export function loopsFor(slots: number): number[] {
  return upAndDown(Math.log2(slots));
}

/** Each cell's own offset: the loops before it. The last entry is the latency. */
export function offsetsOf(loops: readonly number[]): number[] {
  return loops.reduce((offsets, loop, cell) => [...offsets, offsets[cell] + loop], [0]);
}

export function planCellStates(places: readonly number[]): CellStates {
  const slots = places.length;
  const design = tsiBenes.design({ frameSlots: slots });
  const { switches } = design.netlist;
  const [controller, settings, offsets] = [
    design.control(new State()),
    newSettings(design.netlist),
    offsetsOf(loopsFor(slots)),
  ];
  const states = switches.map(() => new Uint8Array(slots));
  const headers = new Int32Array(1);
  controller.announce?.(0, places);
  for (let slot = 0; slot < offsets[switches.length] + slots; slot++) {
    controller.step(slot, headers, settings, true);
    switches.forEach(({ firstInlet }, cell) => {
      if (settings[firstInlet] === 0) states[cell][slot - offsets[cell]] = 1;
    });
  }
  return states;
}

export function packCellStates(states: CellStates): Section {
  const bits = new BitWriter();
  for (const cell of states) for (const isBar of cell) bits.write(isBar, 1);
  return { kind: 'cell-states', payload: bits.finish() };
}

/** A bar anywhere but in the later slot of a pair would mix one cycle with the next, so it is refused. */
export function unpackCellStates(sections: readonly Section[], slots: number): CellStates | undefined {
  return readSection(sections, 'cell-states', (bits) =>
    loopsFor(slots).map((loop, cell) =>
      Uint8Array.from({ length: slots }, (_, place) => {
        const isBar = bits.read(1);
        if (isBar && (place & loop) === 0)
          throw new InputError(`cell ${cell} may not be on bar at place ${place}`);
        return isBar;
      }),
    ),
  );
}
