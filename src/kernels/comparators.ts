/** Puts the smaller key on its first line and the larger on its second. */
export type Comparator = [number, number];

export interface ComparatorNetwork {
  lines: number;
  /** No line is in two comparators of a stage. */
  stages: Comparator[][];
  /** The lines that hold the result. */
  outputs: number[];
}

/** Batcher's bitonic sorter for a power of two of lines. They end up rising in the order given. */
export function sorterStages(lines: readonly number[]): Comparator[][] {
  if (lines.length < 2) return [];
  const half = lines.length / 2;
  return [
    ...beside(sorterStages(lines.slice(0, half)), sorterStages(lines.slice(half).reverse())),
    ...mergerStages(lines),
  ];
}

function mergerStages(lines: readonly number[]): Comparator[][] {
  if (lines.length < 2) return [];
  const [upper, lower] = [lines.slice(0, lines.length / 2), lines.slice(lines.length / 2)];
  return [upper.map((line, at) => [line, lower[at]]), ...beside(mergerStages(upper), mergerStages(lower))];
}

/** Two networks of equal depth, side by side. */
export function beside(one: Comparator[][], other: Comparator[][]): Comparator[][] {
  return one.map((stage, at) => [...stage, ...other[at]]);
}

/** Passes the keys through, in place. */
export function runComparators(
  stages: readonly (readonly Comparator[])[],
  keys: Int32Array | number[],
): void {
  for (const stage of stages) {
    for (const comparator of stage) {
      const low = keys[comparator[0]];
      const high = keys[comparator[1]];
      if (low <= high) continue;
      keys[comparator[0]] = high;
      keys[comparator[1]] = low;
    }
  }
}

export function lineNumbers(count: number): number[] {
  return Array.from({ length: count }, (_, line) => line);
}
