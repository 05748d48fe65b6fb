import type { CycleTable } from './cycle-table.js';
import type { Interchange } from './interchange.js';
import type { Places } from './part.js';

/**
 * Follows each packet of one cycle through the table, and says where the first goes wrong. Two cannot collide, since
 * a table that unpacks joins no two inlets to one outlet.
 */
export function checkTable(interchange: Interchange, table: CycleTable, places: Places): string[] {
  const departureOf = follower(interchange, table);
  for (const [slot, place] of places.entries()) {
    if ((table.admitted[slot] === 1) !== (place !== null))
      return [`the table ${place === null ? 'admits' : 'does not admit'} slot ${slot}`];
    if (place !== null && departureOf(slot) !== interchange.latencySlots + place)
      return [`the switches do not take slot ${slot} to place ${place}`];
  }
  return [];
}

function follower(
  { construction, slots, offsets, loops, tailSlots }: Interchange,
  { settings, drainCycles }: CycleTable,
): (arrival: number) => number | undefined {
  const { inputs, outputs, switches, fibres } = construction.netlist;
  const fibreFrom = new Map(fibres.map((fibre) => [fibre.from, fibre]));
  const inletAt = new Map(
    switches.flatMap(({ inlets }, index) => inlets.map((link, inlet) => [link, { index, inlet }] as const)),
  );
  const isChain = construction.ideal.kind === 'frames';
  /** Undefined where the next cycle's table would decide, and that may be any table. */
  function outletOf(index: number, inlet: number, slot: number): number | undefined {
    const ownSlot = slot - offsets[index];
    if (ownSlot < 0) return undefined;
    if (ownSlot < (1 + drainCycles) * slots)
      return settings[ownSlot % slots][switches[index].firstInlet + inlet];
    // In every table of an interchange, a cell is on cross for its first loop's worth of slots.
    return isChain && ownSlot - slots < loops[index] ? 1 - inlet : undefined;
  }
  return (arrival) => {
    for (let [link, slot] = [inputs[0], arrival]; slot < slots + tailSlots;) {
      if (link === outputs[0]) return slot;
      const fibre = fibreFrom.get(link);
      if (fibre) {
        [link, slot] = [fibre.to, slot + fibre.slots];
        continue;
      }
      const at = inletAt.get(link);
      const outlet = at && outletOf(at.index, at.inlet, slot);
      if (!at || outlet === undefined || outlet < 0) return undefined;
      link = switches[at.index].outlets[outlet];
    }
    return undefined;
  };
}
