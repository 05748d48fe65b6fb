import type { Circuit, Configuration, Plane } from '../../contract/schedule.js';
import type { Table } from './checker.js';
import type { CircuitBoard } from './part.js';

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

/** A plane with every length scaled alike, so that it ends with the frame. */
export function stretched(
  plane: Plane,
  fabric: Pick<CircuitBoard, 'frameSlots' | 'reconfigSlots' | 'switching'>,
): Plane {
  const { frameSlots, reconfigSlots, switching } = fabric;
  const makespan = makespanOf([plane], reconfigSlots);
  if ('circuits' in plane) {
    // A set-up that both ports wait for need not grow with the rest.
    const setupSlots = switching === 'per-port' ? reconfigSlots : 0;
    const at = (slot: number): number => Math.floor((slot * frameSlots) / makespan);
    return {
      circuits: plane.circuits.map((circuit) => {
        const start = at(circuit.start - setupSlots) + setupSlots;
        return { ...circuit, start, slots: at(circuit.start + circuit.slots) - start };
      }),
    };
  }
  const darkSlots = reconfigSlots * plane.configurations.length;
  const scale = (frameSlots - darkSlots) / Math.max(1, makespan - darkSlots);
  return {
    configurations: plane.configurations.map(({ slots, outputs }) => ({
      slots: Math.floor(slots * scale),
      outputs,
    })),
  };
}

/** Adds what a table gives each pair to `slots`, row by row. */
export function addSlots(
  { planes, packetGrants = [] }: Table,
  ports: number,
  slots: Float64Array,
): Float64Array {
  for (const plane of planes) {
    if ('circuits' in plane) {
      for (const circuit of plane.circuits) slots[circuit.input * ports + circuit.output] += circuit.slots;
      continue;
    }
    for (const { slots: length, outputs } of plane.configurations)
      for (let input = 0; input < ports; input++)
        if (outputs[input] >= 0) slots[input * ports + outputs[input]] += length;
  }
  for (const { input, output, cells } of packetGrants) slots[input * ports + output] += cells;
  return slots;
}
