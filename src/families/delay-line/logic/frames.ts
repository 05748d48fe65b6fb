// What the time-slot interchanges and the sorter share.
import { InputError } from '../../../kernels/errors.js';
import { IDLE, type Construction, type Ideal } from '../design.js';
import type { Cell, Netlist, NetlistBuilder } from '../netlist.js';
import { Timetable } from './timetable.js';

/** A design that books a whole frame when it is announced. Frames may follow each other with no gap. */
export function frameDesign(
  netlist: Netlist,
  promise: Omit<Extract<Ideal, { kind: 'frames' }>, 'kind'>,
  book: (timetable: Timetable, firstSlot: number, headers: readonly number[]) => void,
): Construction {
  return {
    netlist,
    ideal: { kind: 'frames', ...promise },
    control(state) {
      const timetable = new Timetable(state, netlist.switches, promise.frameSlots + promise.latencySlots);
      return {
        announce(firstSlot, headers) {
          if (promise.headers === 'places') requireDistinct(firstSlot, headers);
          book(timetable, firstSlot, headers);
        },
        step(slot, _headers, settings) {
          timetable.emit(slot, settings);
        },
      };
    },
  };
}

function requireDistinct(firstSlot: number, places: readonly number[]): void {
  const seen = new Set<number>();
  places.forEach((place, index) => {
    if (seen.has(place))
      throw new InputError(`the packet of slot ${firstSlot + index} asks for place ${place}, which is taken`);
    if (place !== IDLE) seen.add(place);
  });
}

/** Takes the packet at place `from` of its frame to place `to`, and gives the slot in which it leaves. */
export type Move = (timetable: Timetable, slot: number, from: number, to: number) => number;

/** Fibres bring a frame's slots to a crossbar at once, and others spread them out again. */
export function addDirect(
  builder: NetlistBuilder,
  name: string,
  input: number,
  places: number,
  scale = 1,
): { output: number; move: Move } {
  const entry = builder.addSwitch(`${name} entry`, [input], places);
  const gathered = entry.outlets.map((link, from) => builder.addFibre(link, (places - 1 - from) * scale));
  const crossbar = builder.addSwitch(`${name} crossbar`, gathered, places);
  const spread = crossbar.outlets.map((link, to) => builder.addFibre(link, to * scale));
  const exit = builder.addSwitch(`${name} exit`, spread, 1);
  return {
    output: exit.outlets[0],
    move(timetable, slot, from, to) {
      const meeting = slot + (places - 1 - from) * scale;
      timetable.connect(entry, slot, 0, from);
      timetable.connect(crossbar, meeting, from, to);
      timetable.connect(exit, meeting + to * scale, to, 0);
      return meeting + to * scale;
    },
  };
}

/**
 * A cell of loop d exchanges the places x and x + d. Each of a pair that stays goes round once; in a swap, the
 * earlier goes round twice and the later passes it. `bitAt` says which of its two places the packet should take.
 */
export function exchange(
  timetable: Timetable,
  cells: readonly Cell[],
  firstSlot: number,
  place: number,
  bitAt: (stage: number) => number,
): void {
  let slot = firstSlot + place;
  cells.forEach((cell, stage) => {
    const shift = bitAt(stage) - Number((place & cell.loopSlots) !== 0);
    slot = timetable.visit(cell, slot, 1 + shift);
    place += shift * cell.loopSlots;
  });
}
