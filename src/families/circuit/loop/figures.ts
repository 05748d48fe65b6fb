import type { Plane } from '../../../contract/schedule.js';
import type { Decision } from '../../../contract/stage.js';
import { largest, mean } from '../../../kernels/arrays.js';
import type { Table } from '../checker.js';
import type { CircuitBoard } from '../part.js';
import { depthOf, makespanOf } from '../timeline.js';

/** What `stats` says of a table. `busyShare` is the share of the last reported frame's slots that found a cell. */
export function figuresOf(
  { planes, packetGrants = [] }: Table,
  board: CircuitBoard,
  busyShare: number,
): Decision['figures'] {
  const { ports, reconfigSlots, frameSlots, lineCells } = board;
  const makespans = Float64Array.from(planes, (plane) => makespanOf([plane], reconfigSlots));
  const packetCells = packetGrants.reduce((total, { cells }) => total + cells, 0);
  const dataSlots = planes.map((plane) => dataSlotsOf(plane, ports));
  const circuits = planes.map(circuitCountOf);
  return {
    tableEntries: Math.max(...planes.map((plane) => depthOf(plane, ports))),
    dataSlots: Math.ceil(Math.max(...dataSlots)),
    makespanSlots: largest(makespans),
    shortestPlaneSlots: Math.min(...makespans),
    planeNmad: mean(circuits.map((count) => Math.abs(count - mean(circuits)))) / Math.max(1, mean(circuits)),
    speedupUsed: largest(makespans) / lineCells,
    speedupAvailable: frameSlots / lineCells,
    emptySlotShare: 1 - busyShare,
    packetCells,
  };
}

/** The slots in which an average input is connected or, between set-ups of all ports, could be. */
function dataSlotsOf(plane: Plane, ports: number): number {
  if ('circuits' in plane) return plane.circuits.reduce((total, { slots }) => total + slots, 0) / ports;
  return plane.configurations.reduce((total, { slots }) => total + slots, 0);
}

function circuitCountOf(plane: Plane): number {
  if ('circuits' in plane) return plane.circuits.length;
  return plane.configurations.reduce(
    (total, { outputs }) => total + outputs.filter((output) => output >= 0).length,
    0,
  );
}
