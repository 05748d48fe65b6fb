import type { Circuit, Configuration, Plane } from './schedule.js';

export function makespanOf(planes: readonly Plane[], reconfigSlots: number): number {
  let makespan = 0;
  for (const plane of planes) {
    let end = 0;
    if ('circuits' in plane)
      for (const { start, slots } of plane.circuits) end = Math.max(end, start + slots);
    else for (const { slots } of plane.configurations) end += reconfigSlots + slots;
    makespan = Math.max(makespan, end);
  }
  return makespan;
}

/** The table depth that a plane needs: its configurations, or the most circuits on one input. */
export function depthOf(plane: Plane, ports: number): number {
  if ('configurations' in plane) return plane.configurations.length;
  const circuits = new Int32Array(ports);
  for (const { input } of plane.circuits) circuits[input]++;
  return Math.max(...circuits);
}

/** The part of a plane that runs before `endSlot`, without its empty configurations. */
export function cutAt(plane: Plane, endSlot: number, reconfigSlots: number): Plane {
  if ('circuits' in plane) {
    if (endSlot === Infinity) return plane;
    const begun = plane.circuits.filter(({ start }) => start < endSlot);
    return {
      circuits: begun.map((each) => ({ ...each, slots: Math.min(each.slots, endSlot - each.start) })),
    };
  }
  const configurations: Configuration[] = [];
  let now = 0;
  for (const { slots, outputs } of plane.configurations) {
    const kept = Math.min(slots, endSlot - now - reconfigSlots);
    if (kept <= 0) continue;
    configurations.push({ slots: kept, outputs });
    now += reconfigSlots + kept;
  }
  return { configurations };
}

/** The part of a plane that a table of `depth` entries holds. */
export function cutToDepth(plane: Plane, depth: number, ports: number): Plane {
  if (depth === Infinity) return plane;
  if ('configurations' in plane) return { configurations: plane.configurations.slice(0, depth) };
  const taken = new Int32Array(ports);
  return { circuits: plane.circuits.filter(({ input }) => taken[input]++ < depth) };
}

/** A plane as circuits, each input's in order of time. */
export function circuitsOf(plane: Plane, reconfigSlots: number): Circuit[] {
  if ('circuits' in plane) return plane.circuits;
  const circuits: Circuit[] = [];
  let start = reconfigSlots;
  for (const { slots, outputs } of plane.configurations) {
    outputs.forEach((output, input) => {
      if (output >= 0) circuits.push({ input, output, start, slots });
    });
    start += slots + reconfigSlots;
  }
  return circuits;
}
