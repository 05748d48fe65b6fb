import { MAX_FRAME_SLOTS } from '../contract/board.js';
import { partsIn, vetPart, withScheduling } from '../families/index.js';
import { InputError, messageOf, requireInteger } from '../kernels/errors.js';
import { MAX_PORTS } from '../kernels/matrix.js';
import { framedBytes } from './framing.js';
import { PROTOCOL_VERSION, type Reply } from './messages.js';

export const LEAST_MESSAGE_BYTES = 64;

/** Why a host cannot work with the board that sent this answer to its Hello, if it cannot. Its parts must be loaded. */
export function objectionTo({ result, welcome }: Reply): string | undefined {
  if (!welcome) return `the board answered the handshake with "${result}" and did not describe itself`;
  if (result === 'wrong-version' || welcome.version !== PROTOCOL_VERSION) {
    const older = welcome.version < PROTOCOL_VERSION ? 'the firmware' : 'Heddle';
    return `the board speaks protocol ${welcome.version} and this Heddle speaks ${PROTOCOL_VERSION}; update ${older}`;
  }
  const { limits, geometry } = welcome;
  try {
    requireInteger('banks', limits.banks, 2, 2 ** 32);
    requireInteger('message_bytes', limits.messageBytes, LEAST_MESSAGE_BYTES, 2 ** 32);
    requireInteger('window_bytes', limits.windowBytes, framedBytes(limits.messageBytes), 2 ** 32);
    requireInteger('ports', geometry.ports, 1, MAX_PORTS);
    requireInteger('frame_nanoseconds', geometry.frameNanoseconds, 100_000, 60e9);
    requireInteger('frame_slots', geometry.frameSlots, 1, MAX_FRAME_SLOTS);
    requireInteger('line_cells', geometry.lineCells, 1, MAX_FRAME_SLOTS);
    requireInteger('queue_cells', geometry.queueCells, 1, 2 ** 30);
    const board = withScheduling(geometry);
    for (const { message } of partsIn(geometry).flatMap((part) => vetPart(part, board)))
      throw new InputError(message);
    return undefined;
  } catch (error) {
    return `the board's description is out of range: ${messageOf(error)}`;
  }
}
