// Judges a frame's refills. It imports types only, so that it cannot share a mistake with their planner.
import type { CardBoard } from './cards/board.js';
import type { Runs } from './cards/runs.js';

export interface RefillFindings {
  /** The first thing wrong, if anything is. */
  readonly violation: string | undefined;
  /** The most that any card's head cache holds. */
  readonly peakHeadCells: number;
}

/** `waiting` and `credits` are as the frame begins, and are changed to how it ends. */
export function checkRefills(
  board: Pick<CardBoard, 'ports' | 'blockCells' | 'accessSlots' | 'headCells' | 'frameSlots'>,
  runs: Runs,
  waiting: Float64Array,
  credits: Int32Array,
  wholeBlocks: boolean,
): RefillFindings {
  const { ports, blockCells, accessSlots, headCells, frameSlots } = board;
  let peakHeadCells = 0;
  for (let input = 0; input < ports; input++) {
    let held = 0;
    for (let output = 0; output < ports; output++) held += credits[input * ports + output];
    // The last frame's last fetch may have started in its last slot.
    let dramFreeSlot = wholeBlocks ? 0 : accessSlots - 1;
    for (let run = runs.firstOf[input]; run < runs.firstOf[input + 1]; run++) {
      const queue = input * ports + runs.output[run];
      const start = runs.start[run];
      const reads = runs.reads[run];
      const fetches = runs.fetches[run];
      const cached = credits[queue] + fetches * blockCells;
      const lastFetch = start + (fetches - 1) * blockCells;
      // The cache is fullest as a block lands: the first, or the last if the reads have ended before it.
      const peak = fetches === 0 ? held : held + fetches * blockCells - Math.min(reads, lastFetch - start);
      let fault;
      if (reads > runs.slots[run] || reads > waiting[queue])
        fault = `reads ${reads} cells, more than its slots or its queue hold`;
      else if (reads > cached) fault = `misses in slot ${start + cached}`;
      else if (fetches > 0 && start < dramFreeSlot)
        fault = `fetches while the DRAM is busy until slot ${dramFreeSlot}`;
      else if (fetches > 0 && lastFetch + (wholeBlocks ? accessSlots : 1) > frameSlots)
        fault = 'fetches too late for the next frame';
      else if (peak > headCells) fault = `fills the head cache to ${peak} cells, over its ${headCells}`;
      else if (cached - reads >= blockCells) fault = 'fetches a block that it does not begin';
      if (fault)
        return {
          violation: `card ${input}'s run for output ${runs.output[run]} at slot ${start} ${fault}`,
          peakHeadCells,
        };

      const left = wholeBlocks && fetches > 0 ? 0 : cached - reads;
      held += left - credits[queue];
      credits[queue] = left;
      waiting[queue] -= reads;
      if (fetches > 0) dramFreeSlot = lastFetch + accessSlots;
      if (peak > peakHeadCells) peakHeadCells = peak;
    }
  }
  return { violation: undefined, peakHeadCells };
}
