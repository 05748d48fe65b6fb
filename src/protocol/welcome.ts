import { messageOf, requireInteger } from '../kernels/errors.js';
import { MAX_PORTS } from '../kernels/matrix.js';
import { MAX_PLANES } from '../families/circuit/planners/planner.js';
import { SWITCHING_MODES } from '../contract/schedule.js';
import { vetCrossbars } from '../families/crossbars.js';
import { vetInterchange } from '../families/delay-line/interchange.js';
import { vetChassis } from '../families/load-balanced/racks/chassis.js';
import { vetQuasiCircuit } from '../families/quasi-circuit/policers.js';
import { vetWdmSwitch } from '../families/wdm/board/hardware.js';
import { vetChip } from '../families/wdm/chip/wiring.js';
import { framedBytes } from './framing.js';
import { PROTOCOL_VERSION, type Reply } from './messages.js';

export const MAX_FRAME_SLOTS = 2 ** 31 - 1;
export const MAX_TABLE_DEPTH = 65_535;
export const MAX_BLOCK_CELLS = 2 ** 14;
export const LEAST_MESSAGE_BYTES = 64;

/** Why a host cannot work with the board that sent this answer to its Hello, if it cannot. */
export function objectionTo({ result, welcome }: Reply): string | undefined {
  if (!welcome) return `the board answered the handshake with "${result}" and did not describe itself`;
  if (result === 'wrong-version' || welcome.version !== PROTOCOL_VERSION) {
    const older = welcome.version < PROTOCOL_VERSION ? 'the firmware' : 'Heddle';
    return `the board speaks protocol ${welcome.version} and this Heddle speaks ${PROTOCOL_VERSION}; update ${older}`;
  }
  const { limits, geometry } = welcome;
  const { circuit, buffer, supervised, chassis, frameSlots } = geometry;
  try {
    requireInteger('banks', limits.banks, 2, 2 ** 32);
    requireInteger('message_bytes', limits.messageBytes, LEAST_MESSAGE_BYTES, 2 ** 32);
    requireInteger('window_bytes', limits.windowBytes, framedBytes(limits.messageBytes), 2 ** 32);
    requireInteger('ports', geometry.ports, 1, MAX_PORTS);
    requireInteger('frame_nanoseconds', geometry.frameNanoseconds, 100_000, 60e9);
    requireInteger('frame_slots', frameSlots, 1, MAX_FRAME_SLOTS);
    requireInteger('line_cells', geometry.lineCells, 1, MAX_FRAME_SLOTS);
    requireInteger('queue_cells', geometry.queueCells, 1, 2 ** 30);
    if (buffer) {
      requireInteger('block_cells', buffer.blockCells, 1, MAX_BLOCK_CELLS);
      requireInteger('access_slots', buffer.accessSlots, 1, MAX_BLOCK_CELLS);
      requireInteger('memory_cells', buffer.memoryCells, 1, 2 ** 30);
    }
    if (supervised) requireInteger('trace_words', supervised.traceWords, 1, 2 ** 20);
    if (chassis) vetChassis(chassis, geometry.ports);
    vetWdmSwitch(geometry);
    vetChip(geometry);
    vetCrossbars(geometry);
    vetQuasiCircuit(geometry);
    vetInterchange(geometry);
    if (!circuit) return undefined;
    requireInteger('reconfig_slots', circuit.reconfigSlots, 0, frameSlots - 1);
    requireInteger('planes', circuit.planes, 1, MAX_PLANES);
    requireInteger('switching', SWITCHING_MODES.indexOf(circuit.switching), 0, SWITCHING_MODES.length - 1);
    requireInteger('table_depth', circuit.tableDepth, 1, MAX_TABLE_DEPTH);
    requireInteger('packet_cells', circuit.packetCells, 0, MAX_FRAME_SLOTS);
    return undefined;
  } catch (error) {
    return `the board's description is out of range: ${messageOf(error)}`;
  }
}
