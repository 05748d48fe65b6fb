import { InputError } from '../kernels/errors.js';
import { MAX_BLOCK_CELLS, MAX_FRAME_SLOTS } from '../protocol/welcome.js';
import { partsOf, type Geometry } from '../contract/board.js';
import { vetCrossbars } from '../families/crossbars.js';
import { vetInterchange } from '../families/delay-line/interchange.js';
import { toPart } from '../families/multistage/shape.js';
import type { Complaint } from '../contract/problem.js';
import { vetQuasiCircuit } from '../families/quasi-circuit/policers.js';
import { vetWdmSwitch } from '../families/wdm/board/hardware.js';
import { vetChip } from '../families/wdm/chip/wiring.js';
import { chassisOf } from './chassis-schema.js';
import type { BoardConfig } from './schema.js';

/** From human units to whole slots and cells. Capacities are rounded down and dark time up. */
export function geometryOf(board: BoardConfig): Geometry {
  const { ports, lineRate, cell, frame, speedup, queue, circuit, buffer, supervised } = board;
  const cellsInFrame = (bitsPerSecond: number, times = 1, over = 1): number =>
    Number(
      (BigInt(frame) * BigInt(bitsPerSecond) * BigInt(times)) /
        (8_000_000_000n * BigInt(cell) * BigInt(over)),
    );
  const frameSlots = cellsInFrame(lineRate, speedup.numerator, speedup.denominator);
  const slotsFor = (nanoseconds: number): number =>
    Number((BigInt(nanoseconds) * BigInt(frameSlots) + BigInt(frame - 1)) / BigInt(frame));
  return {
    ports,
    frameNanoseconds: frame,
    frameSlots,
    lineCells: cellsInFrame(lineRate),
    queueCells: Math.floor(queue / cell),
    circuit: circuit && {
      reconfigSlots: slotsFor(circuit.reconfig),
      planes: circuit.planes,
      switching: circuit.switching,
      tableDepth: circuit.tableDepth,
      packetCells: cellsInFrame(circuit.packetRate ?? 0),
    },
    buffer: buffer && {
      blockCells: Math.floor(buffer.block / cell),
      accessSlots: slotsFor(buffer.dramAccess),
      headCells: Math.floor(buffer.head / cell),
      tailCells: Math.floor(buffer.tail / cell),
      memoryCells: Math.floor(buffer.memory / cell),
      // A configuration that does not ask for it suits a board with it too.
      ...(buffer.limitTable && { hasLimitTable: true }),
    },
    supervised: supervised && { sramBytes: supervised.sram, traceWords: supervised.traceWords },
    chassis: board.chassis && chassisOf(board.chassis),
    fabric: fabricOf(board),
    wdmSwitch: board.wdmSwitch,
    chip: board.chip,
    slotTable: board.slotTable,
    roundTable: board.roundTable,
    quasiCircuit: board.quasiCircuit,
    interchange: board.interchange,
  };
}

function fabricOf({ fabric, ports }: BoardConfig): Geometry['fabric'] {
  if (!fabric) return undefined;
  const { steps, ...shape } = fabric;
  return toPart({ ...shape, ports }, steps);
}

/** What is wrong with a board whose values are each in range. */
export function geometryComplaints(board: BoardConfig): Complaint[] {
  const geometry = geometryOf({ ...board, fabric: undefined });
  const { frameSlots, lineCells, queueCells, circuit, buffer } = geometry;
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
  try {
    vetWdmSwitch(geometry);
    vetChip(geometry);
    vetCrossbars(geometryOf(board));
    vetQuasiCircuit(geometry);
    vetInterchange(geometry);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complain(
      error.message,
      ...(['wdmSwitch', 'chip', 'fabric', 'slotTable', 'roundTable', 'quasiCircuit', 'interchange'] as const)
        .filter((part) => board[part])
        .slice(0, 1),
    );
  }
  if (partsOf(geometry).length === 0 && !board.fabric)
    complain('needs a part, such as circuit, supervised or chassis');
  if (!buffer || !board.buffer) return complaints;
  if (board.buffer.block % board.cell !== 0 || buffer.blockCells < 1 || buffer.blockCells > MAX_BLOCK_CELLS) {
    complain(`must be a whole number of cells, from 1 to ${MAX_BLOCK_CELLS}`, 'buffer', 'block');
  } else if (buffer.accessSlots > buffer.blockCells) {
    complain(
      `takes ${buffer.accessSlots} slots, so a block of ${buffer.blockCells} cells cannot keep up with the fabric`,
      'buffer',
      'dramAccess',
    );
  }
  for (const [key, cells] of Object.entries({
    head: buffer.headCells,
    tail: buffer.tailCells,
    memory: buffer.memoryCells,
  })) {
    if (cells < 1 || cells > 2 ** 30)
      complain(`must hold from 1 to 2^30 cells, but holds ${cells}`, 'buffer', key);
  }
  if (circuit?.planes !== 1 || circuit.packetCells > 0)
    complain('needs a circuit fabric of one plane, with no packet switch', 'buffer');
  return complaints;
}
