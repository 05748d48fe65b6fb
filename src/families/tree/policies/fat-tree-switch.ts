import { EAST, NORTH, RMesh, SOUTH, WEST } from '../logic/rmesh.js';

export interface Bus {
  readonly source: number;
  readonly destination: number;
  /** The row along which it runs; -1 if it goes straight up. */
  row: number;
}

/**
 * Joins waiting inputs to any ready outputs, with at most `rows` buses across each cut between columns: first
 * straight up, then rightward, then leftward. In order of source.
 */
export function joinBuses(
  columns: number,
  rows: number,
  sources: Iterable<number>,
  ready: Iterable<number>,
): Bus[] {
  const [isWaiting, isReady] = [new Set(sources), new Set(ready)];
  const buses: Bus[] = [];
  /** The buses across the cut to the right of each column. */
  const crossing = new Int32Array(columns);
  const join = (source: number, destination: number): void => {
    buses.push({ source, destination, row: -1 });
    isWaiting.delete(source);
    isReady.delete(destination);
    for (let cut = Math.min(source, destination); cut < Math.max(source, destination); cut++) crossing[cut]++;
  };
  for (const column of [...isWaiting]) if (isReady.has(column)) join(column, column);
  for (const step of [1, -1]) {
    const open: number[] = [];
    for (let column = step > 0 ? 0 : columns - 1; column >= 0 && column < columns; column += step) {
      if (isWaiting.has(column)) open.push(column);
      else if (isReady.has(column) && open.length > 0) join(open.splice(0, 1)[0], column);
      const room = rows - (step > 0 || column === 0 ? 0 : crossing[column - 1]);
      open.splice(0, Math.max(0, open.length - room));
    }
  }
  layOut(buses, rows);
  return buses.sort((a, b) => a.source - b.source);
}

/** By left end, each bent bus takes the first row that is free from there on. */
function layOut(buses: readonly Bus[], rows: number): void {
  const leftOf = ({ source, destination }: Bus): number => Math.min(source, destination);
  const takenTo = new Int32Array(rows).fill(-1);
  for (const bus of buses
    .filter(({ source, destination }) => source !== destination)
    .sort((a, b) => leftOf(a) - leftOf(b))) {
    bus.row = takenTo.findIndex((column) => column < leftOf(bus));
    takenTo[bus.row] = Math.max(bus.source, bus.destination);
  }
}

/** Gives each PE that a bus passes, with the sides by which it enters and leaves. It starts at the bottom row. */
export function walkBus(
  { source, destination, row: own }: Bus,
  rows: number,
  visit: (row: number, column: number, from: number, to: number) => void,
): void {
  const step = Math.sign(destination - source);
  const [ahead, behind] = step > 0 ? [EAST, WEST] : [WEST, EAST];
  for (let row = rows - 1; row >= 0; row--) {
    if (row !== own) {
      visit(row, row > own ? source : destination, SOUTH, NORTH);
      continue;
    }
    visit(row, source, SOUTH, ahead);
    for (let column = source + step; column !== destination; column += step)
      visit(row, column, behind, ahead);
    visit(row, destination, behind, NORTH);
  }
}

/** Sets the buses on a mesh, where each ready output writes its number. Returns what each input reads, or -1. */
export function runBuses(
  columns: number,
  rows: number,
  buses: readonly Bus[],
  ready: Iterable<number>,
): { mesh: RMesh; heard: number[] } {
  const mesh = new RMesh(rows, columns);
  for (const bus of buses)
    walkBus(bus, rows, (row, column, from, to) => {
      mesh.join(row, column, from, to);
    });
  for (const column of ready) mesh.write(0, column, NORTH, column);
  mesh.step();
  return { mesh, heard: Array.from({ length: columns }, (_, column) => mesh.read(rows - 1, column, SOUTH)) };
}

/** The most connections that any method could make: a maximum flow along the line of columns, by augmenting paths. */
export function mostBuses(
  columns: number,
  rows: number,
  sources: Iterable<number>,
  ready: Iterable<number>,
): number {
  const [isWaiting, isReady] = [new Set(sources), new Set(ready)];
  /** Rightward across the cut to the right of each column. */
  const flow = new Int32Array(columns);
  let total = [...isWaiting].filter((column) => isReady.delete(column) && isWaiting.delete(column)).length;
  // A source that finds no path now never will, so one try each is enough.
  for (const source of isWaiting) {
    for (const step of [1, -1]) {
      const cutAfter = (column: number): number => (step > 0 ? column : column - 1);
      let end = source;
      while (
        !isReady.has(end) &&
        end + step >= 0 &&
        end + step < columns &&
        step * flow[cutAfter(end)] < rows
      )
        end += step;
      if (!isReady.delete(end)) continue;
      for (let column = source; column !== end; column += step) flow[cutAfter(column)] += step;
      total++;
      break;
    }
  }
  return total;
}
