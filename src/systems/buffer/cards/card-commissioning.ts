import { UnmetError } from '../../../kernels/errors.js';
import type { FamilySettings, LoopLimits } from '../../family.js';
import { tailCacheUnits } from '../bounds.js';
import { headBound, type CardBoard } from './card-board.js';
import { CardCodec } from './card-codec.js';
import { queueLimit } from './queue-limits.js';

/** Refuses line cards that could miss, overflow or drop admissible traffic, with every reason at once. */
export function commissionCards(
  board: CardBoard,
  { buffer, circuit }: FamilySettings,
  limits: LoopLimits,
): void {
  const { ports, blockCells, accessSlots, headCells, tailCells, memoryCells, lineCells } = board;
  const [head, tail] = [headBound(board, buffer.wholeBlocks), tailCacheUnits(ports, blockCells)];
  const heldCells = (limits.leadFrames + 2) * Math.ceil((lineCells * circuit.guaranteedPerMille) / 1000);
  const { worstBytes } = new CardCodec(board);
  const reasons = [];
  if (board.planes > 1 || board.packetCells > 0)
    reasons.push('a card feeds one circuit at a time, so it needs one plane and no packet switch');
  if (accessSlots > blockCells)
    reasons.push(
      `a DRAM access takes ${accessSlots} slots, so blockCells must be at least that, not ${blockCells}`,
    );
  if (headCells < head) {
    const alternative = buffer.wholeBlocks ? '' : ` (${blockCells} with control.buffer.wholeBlocks)`;
    reasons.push(`the head cache has ${headCells} cells and needs ${head}${alternative}`);
  }
  if (tailCells < tail) reasons.push(`the tail cache has ${tailCells} cells and needs ${tail}`);
  if (queueLimit(board, buffer, heldCells) < heldCells) {
    reasons.push(
      `one queue may have to hold ${heldCells} cells, which ${buffer.limits} limits on a memory of ${memoryCells} do not allow; ` +
        'more memory, a higher limit or a lower control.circuit.guaranteedLoad would fit',
    );
  }
  if (worstBytes > limits.programBytes) {
    reasons.push(
      `there is no room for refills of up to ${worstBytes} bytes; a smaller tableDepth may fit, or ${limits.remedyFor(worstBytes)}`,
    );
  }
  if (reasons.length > 0)
    throw new UnmetError(`the line cards cannot sustain the frame: ${reasons.join('; and ')}`);
}
