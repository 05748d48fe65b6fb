import type { CellStates } from './cell-states.js';

/** Plays one cycle through the cells, between two others, and says where it differs from `places`. */
export function checkCellStates(
  loops: readonly number[],
  states: CellStates,
  places: readonly number[],
): string[] {
  const OTHER_CYCLE = -1;
  let stream = places.map((_, slot) => slot);
  for (const [cell, loopSlots] of loops.entries()) {
    const loop = new Array<number>(loopSlots).fill(OTHER_CYCLE);
    const output = [...stream, ...loop].map((packet, slot) => {
      if (states[cell].at(slot) === 1) return packet;
      const leaving = loop[slot % loopSlots];
      loop[slot % loopSlots] = packet;
      return leaving;
    });
    stream = output.slice(loopSlots);
  }
  const wrong = places.findIndex((place, slot) => stream[place] !== slot);
  return wrong < 0 ? [] : [`the cells do not take slot ${wrong} to place ${places[wrong]}`];
}
