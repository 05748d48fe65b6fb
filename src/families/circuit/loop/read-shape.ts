// Line cards may need a lead-in before each circuit, or circuits of whole blocks. The planners never learn of
// that: they plan for a board with longer set-ups and larger cells, and their schedule is converted back.
import type { ReadShape } from '../../../contract/limits.js';
import type { Plane } from '../../../contract/schedule.js';
import type { CircuitBoard } from '../part.js';

export function plannedBoard(board: CircuitBoard, reads: ReadShape | undefined): CircuitBoard {
  if (!reads) return board;
  const { leadInSlots, unitCells } = reads;
  return {
    ...board,
    frameSlots: Math.floor(board.frameSlots / unitCells),
    reconfigSlots: Math.ceil((board.reconfigSlots + leadInSlots) / unitCells),
    // Each of a line's queues may end in a block with one cell.
    lineCells: Math.floor((board.lineCells + board.ports * (unitCells - 1)) / unitCells),
    queueCells: Math.floor(Math.min(board.queueCells, reads.queueCells ?? Infinity) / unitCells),
  };
}

export function toWired(plane: Plane, { leadInSlots, unitCells }: ReadShape): Plane {
  return retimed(plane, unitCells, leadInSlots);
}

/** The slots of a wired plane in which cells can be read. */
export function withoutLeadIn(plane: Plane, { leadInSlots }: ReadShape): Plane {
  return retimed(plane, 1, -leadInSlots);
}

function retimed(plane: Plane, scale: number, extraSlots: number): Plane {
  if (scale === 1 && extraSlots === 0) return plane;
  const lengthOf = (slots: number): number => Math.max(0, slots * scale + extraSlots);
  if ('configurations' in plane) {
    return {
      configurations: plane.configurations.map(({ slots, outputs }) => ({ slots: lengthOf(slots), outputs })),
    };
  }
  return {
    circuits: plane.circuits.map((each) => ({
      ...each,
      start: each.start * scale - extraSlots,
      slots: lengthOf(each.slots),
    })),
  };
}
