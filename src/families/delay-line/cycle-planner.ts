import { InputError, UnmetError } from '../../kernels/errors.js';
import { State } from '../../machines/state.js';
import { emptyTable, type CycleTable } from './cycle-table.js';
import { IDLE } from './design.js';
import type { Interchange } from './interchange.js';
import { newSettings } from './netlist.js';
import type { Places } from './part.js';

/** The cycles that a line's controller is given to settle into routes that repeat. */
const SETTLING_CYCLES = 16;

/** Runs the construction's own controller ahead of time, and writes down what it sets. */
export function planTable(interchange: Interchange, places: Places): CycleTable {
  const { slots, isLine } = interchange;
  if (places.length !== slots)
    throw new InputError(`the interchange has ${slots} slots, but ${places.length} places are given`);
  const admitted = Uint8Array.from(places, (place) => Number(place !== null));
  return { admitted, ...(isLine ? planLine(interchange, places) : planFrame(interchange, places)) };
}

type Plan = Omit<CycleTable, 'admitted'>;

function planFrame(interchange: Interchange, places: Places): Plan {
  const { construction, slots, offsets, latencySlots } = interchange;
  const beyond = places.find((place) => place !== null && place >= slots);
  if (beyond !== undefined) throw new InputError(`the places are 0 to ${slots - 1}, not ${beyond}`);
  const { settings } = emptyTable(interchange);
  const [controller, now] = [construction.control(new State()), newSettings(construction.netlist)];
  const noHeaders = new Int32Array(1);
  controller.announce?.(
    0,
    places.map((place) => place ?? IDLE),
  );
  for (let slot = 0; slot < latencySlots + slots; slot++) {
    controller.step(slot, noHeaders, now, true);
    for (const [index, { firstInlet, inlets }] of construction.netlist.switches.entries()) {
      const ownSlot = slot - offsets[index];
      if (ownSlot >= 0 && ownSlot < slots)
        settings[ownSlot].set(now.subarray(firstInlet, firstInlet + inlets.length), firstInlet);
    }
  }
  return { drainCycles: 0, settings };
}

/**
 * Packets that stay past the end of their cycle meet those of the next, so the controller plays cycle after cycle
 * until its settings have repeated for as long as any packet is inside.
 */
function planLine({ construction, slots }: Interchange, places: Places): Plan {
  const early = places.findIndex((place, slot) => place !== null && place < slot);
  if (early >= 0)
    throw new InputError(
      `the packet of slot ${early} cannot leave in slot ${places[early]}, before it comes`,
    );
  const drainCycles = Math.floor(Math.max(0, ...places.map((place) => place ?? 0)) / slots);
  const [controller, now] = [construction.control(new State()), newSettings(construction.netlist)];
  const header = new Int32Array(1);
  const playCycle = (cycle: number): Int32Array[] =>
    places.map((place, slot) => {
      header[0] = place === null ? IDLE : place - slot;
      controller.step(cycle * slots + slot, header, now, true);
      return now.slice();
    });
  let settings = playCycle(0);
  for (let cycle = 1, repeats = 0; repeats < drainCycles; cycle++) {
    if (cycle > 2 * drainCycles + SETTLING_CYCLES)
      throw new UnmetError(
        'this line routes these packets differently in each cycle, so no table holds them; ' +
          'a longer cycle, inside which they all leave, would',
      );
    const next = playCycle(cycle);
    const isSame = next.every((row, slot) => row.every((outlet, inlet) => outlet === settings[slot][inlet]));
    [settings, repeats] = [next, isSame ? repeats + 1 : 0];
  }
  return { drainCycles, settings };
}
