import { MAX_FRAME_SLOTS } from '../protocol/welcome.js';
import type { Geometry } from '../systems/board.js';
import type { Complaint } from '../systems/problem.js';
import type { BoardConfig } from './schema.js';

/** From human units to whole slots and cells. Capacities are rounded down and dark time up. */
export function geometryOf({ ports, lineRate, cell, frame, speedup, queue, circuit }: BoardConfig): Geometry {
  const cellsInFrame = (bitsPerSecond: number, times = 1, over = 1): number =>
    Number(
      (BigInt(frame) * BigInt(bitsPerSecond) * BigInt(times)) /
        (8_000_000_000n * BigInt(cell) * BigInt(over)),
    );
  const frameSlots = cellsInFrame(lineRate, speedup.numerator, speedup.denominator);
  return {
    ports,
    frameNanoseconds: frame,
    frameSlots,
    lineCells: cellsInFrame(lineRate),
    queueCells: Math.floor(queue / cell),
    circuit: {
      reconfigSlots: Number(
        (BigInt(circuit.reconfig) * BigInt(frameSlots) + BigInt(frame - 1)) / BigInt(frame),
      ),
      planes: circuit.planes,
      switching: circuit.switching,
      tableDepth: circuit.tableDepth,
      packetCells: cellsInFrame(circuit.packetRate ?? 0),
    },
  };
}

/** What is wrong with a board whose values are each in range. */
export function geometryComplaints(board: BoardConfig): Complaint[] {
  const { frameSlots, lineCells, queueCells, circuit } = geometryOf(board);
  const complaints: Complaint[] = [];
  const complain = (message: string, ...path: string[]): number =>
    complaints.push({ path: ['board', ...path], message });
  if (
    Math.min(frameSlots, lineCells) < 1 ||
    Math.max(frameSlots, lineCells, circuit?.packetCells ?? 0) > MAX_FRAME_SLOTS
  ) {
    complain(
      `must hold from 1 to 2^31 − 1 cells, but holds ${lineCells} on a line and ${frameSlots} in the fabric`,
      'frame',
    );
  } else if (circuit && circuit.reconfigSlots >= frameSlots) {
    complain('must be shorter than the frame', 'circuit', 'reconfig');
  }
  if (queueCells < 1 || queueCells > 2 ** 30)
    complain(`must hold from 1 to 2^30 cells, but holds ${queueCells}`, 'queue');
  return complaints;
}
