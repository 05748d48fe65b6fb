import { MAX_FRAME_SLOTS, type FullGeometry, type Geometry } from '../contract/board.js';
import type { Part, Scale } from '../contract/family.js';
import { complaintOf, type Complaint } from '../contract/problem.js';
import { codeOf, memberOf, PARTS, partsIn, vetPart, withScheduling } from '../families/index.js';
import type { BoardConfig } from './schema.js';

/** From human units to whole slots and cells. A part that the board lacks is there, as undefined. */
export function geometryOf(board: BoardConfig): Geometry {
  const { ports, lineRate, cell, frame, speedup, queue } = board;
  const cellsInFrame = (bitsPerSecond: number, times = 1, over = 1): number =>
    Number(
      (BigInt(frame) * BigInt(bitsPerSecond) * BigInt(times)) /
        (8_000_000_000n * BigInt(cell) * BigInt(over)),
    );
  const frameSlots = cellsInFrame(lineRate, speedup.numerator, speedup.denominator);
  const scale: Scale = {
    ports,
    cellsInFrame,
    cells: (bytes) => Math.floor(bytes / cell),
    slots: (nanoseconds) =>
      Number((BigInt(nanoseconds) * BigInt(frameSlots) + BigInt(frame - 1)) / BigInt(frame)),
  };
  const shapes = PARTS.map((part): [string, unknown] => {
    const section = memberOf(board, part);
    return [part.name, section && (codeOf(part).fromSection?.(section, scale) ?? section)];
  });
  return {
    ports,
    frameNanoseconds: frame,
    frameSlots,
    lineCells: cellsInFrame(lineRate),
    queueCells: scale.cells(queue),
    ...Object.fromEntries(shapes),
  };
}

/** What is wrong with a board whose values are each in range, and the board with those parts that can be built. */
export function judgeBoard(config: BoardConfig): { board: FullGeometry; complaints: Complaint[] } {
  const parts = partsIn(config);
  const withOnly = (kept: readonly Part[]): Geometry =>
    geometryOf({
      ...config,
      ...Object.fromEntries(
        parts.filter((part) => !kept.includes(part)).map(({ name }) => [name, undefined]),
      ),
    });
  const objections = parts.map((part) => complaintOf(() => withOnly([part]), 'board', part.name));
  const board = withScheduling(withOnly(parts.filter((_, index) => objections[index].length === 0)));
  const complaints = objections.flat();
  const { frameSlots, lineCells, queueCells } = board;
  const complain = (message: string, ...path: string[]): number =>
    complaints.push({ path: ['board', ...path], message });
  if (Math.min(frameSlots, lineCells) < 1 || Math.max(frameSlots, lineCells) > MAX_FRAME_SLOTS)
    complain(
      `must hold from 1 to 2^31 − 1 cells, but holds ${lineCells} on a line and ${frameSlots} in the fabric`,
      'frame',
    );
  if (queueCells < 1 || queueCells > 2 ** 30)
    complain(`must hold from 1 to 2^30 cells, but holds ${queueCells}`, 'queue');
  if (parts.length === 0) complain(`needs a part, such as ${PARTS.map(({ name }) => name).join(', ')}`);
  for (const part of partsIn(board)) if (!codeOf(part).complaints) complaints.push(...vetPart(part, board));
  return { board, complaints };
}
