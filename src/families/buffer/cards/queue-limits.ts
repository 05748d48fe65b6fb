import { largestWhere } from '../../../kernels/search.js';
import type { BufferSettings, LimitRule } from '../part.js';
import type { CardBoard } from './board.js';

export function limitRuleOf({ hasLimitTable }: CardBoard, { limits }: BufferSettings): LimitRule {
  return limits ?? (hasLimitTable ? 'planned' : 'dynamic');
}

/** The most cells that a queue alone on its card can come to hold. */
export function mostHeldCells(board: CardBoard, settings: BufferSettings): number {
  return largestWhere(board.memoryCells, (cells) => cells <= queueLimit(board, settings, cells));
}

/**
 * The most that each of a card's queues may hold. A dynamic limit falls as
 * the card fills, so n hot queues settle at a / (1 + n × a) of the memory each, and some always stays free.
 */
export function queueLimit(board: CardBoard, settings: BufferSettings, usedCells: number): number {
  const { memoryCells, ports } = board;
  switch (limitRuleOf(board, settings)) {
    case 'dynamic':
      return Math.max(
        0,
        Math.min(memoryCells, Math.floor(settings.freeMultiple * (memoryCells - usedCells))),
      );
    case 'static':
      return Math.min(memoryCells, settings.queueLimitCells ?? Math.floor(memoryCells / ports));
    case 'planned':
    case 'none':
      return memoryCells;
  }
}
