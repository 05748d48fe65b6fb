import type { Runs } from './runs.js';

/**
 * Fills in each run's reads and fetches. A queue's *credit* is the cells fetched for it and not yet read.
 * `waiting` and `credits` go in as the frame begins and come out as it ends.
 */
export function planRefills(
  runs: Runs,
  waiting: Float64Array,
  credits: Int32Array,
  blockCells: number,
  wholeBlocks: boolean,
): void {
  const { ports, firstOf, output, slots, reads, fetches } = runs;
  for (let input = 0; input < ports; input++) {
    for (let run = firstOf[input]; run < firstOf[input + 1]; run++) {
      const queue = input * ports + output[run];
      const cells = Math.min(slots[run], waiting[queue]) | 0;
      const blocks = ((cells - credits[queue] + blockCells - 1) / blockCells) | 0;
      reads[run] = cells;
      fetches[run] = blocks;
      waiting[queue] -= cells;
      // With whole blocks, one that is not read to its end is closed, so nothing stays behind.
      if (!wholeBlocks || blocks === 0) credits[queue] += blocks * blockCells - cells;
      else credits[queue] = 0;
    }
  }
}
