import type { ControlSettings } from '../../../contract/board.js';
import { sizeText, type LoopLimits } from '../../../contract/limits.js';
import { UnmetError } from '../../../kernels/errors.js';
import { heldFrames } from '../../circuit/loop/commissioning.js';
import { tailCacheUnits } from '../bounds.js';
import { headBound, type CardBoard } from './board.js';
import { CardCodec } from './codec.js';
import { limitRuleOf, mostHeldCells } from './queue-limits.js';

/** What one queue must be able to hold for the guaranteed load. */
export function guaranteedQueueCells(
  { lineCells }: CardBoard,
  { circuit }: ControlSettings,
  limits: LoopLimits,
): number {
  return heldFrames(limits) * Math.ceil((lineCells * (circuit.guaranteedLoad ?? 0)) / 1000);
}

/** Refuses line cards that could miss, overflow or drop guaranteed traffic, with every reason at once. */
export function commissionCards(board: CardBoard, settings: ControlSettings, limits: LoopLimits): void {
  const { ports, blockCells, accessSlots, headCells, tailCells, memoryCells, lineCells } = board;
  const { buffer } = settings;
  const size = (cells: number): string => sizeText(cells, limits);
  const [head, tail] = [headBound(board, buffer.wholeBlocks), tailCacheUnits(ports, blockCells)];
  const [neededCells, heldCells] = [
    guaranteedQueueCells(board, settings, limits),
    mostHeldCells(board, buffer),
  ];
  const rule = limitRuleOf(board, buffer);
  const worstBytes = new CardCodec(board).worstBytes(rule === 'planned');
  const reasons = [];
  if (board.planes > 1 || board.packetCells > 0)
    reasons.push('a card feeds one circuit at a time, so it needs one plane and no packet switch');
  if (accessSlots > blockCells)
    reasons.push(`a DRAM access outlasts a block, and needs board.buffer.block: ${size(accessSlots)}`);
  if (headCells < head) {
    const alternative = buffer.wholeBlocks
      ? ''
      : ` (${size(blockCells)} with control.buffer.wholeBlocks: true)`;
    reasons.push(`the head cache is too small, and needs board.buffer.head: ${size(head)}${alternative}`);
  }
  if (tailCells < tail)
    reasons.push(`the tail cache is too small, and needs board.buffer.tail: ${size(tail)}`);
  if (rule === 'planned' && !board.hasLimitTable)
    reasons.push('the cards take no limit table, and need control.buffer.limits: dynamic');
  if (heldCells < neededCells) {
    const load = Math.floor((100 * Math.floor(heldCells / heldFrames(limits))) / lineCells);
    reasons.push(
      `one queue may have to hold ${size(neededCells)}, which ${rule} limits on a memory of ${size(memoryCells)} do not allow; ` +
        `more memory, a higher limit or control.circuit.guaranteedLoad: ${load}% would fit`,
    );
  }
  if (worstBytes > limits.programBytes) {
    reasons.push(
      `there is no room for refills of up to ${worstBytes} bytes; a smaller board.circuit.tableDepth may fit, or ${limits.remedyFor(worstBytes)}`,
    );
  }
  if (reasons.length > 0)
    throw new UnmetError(`the line cards cannot sustain the frame: ${reasons.join('; and ')}`);
}
