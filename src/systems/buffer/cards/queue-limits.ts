import type { BufferSettings } from '../settings.js';
import type { CardBoard } from './card-board.js';

/**
 * The most that each of a card's queues may hold. A dynamic limit falls as
 * the card fills, so n hot queues settle at a / (1 + n × a) of the memory each, and some always stays free.
 */
export function queueLimit(
  { memoryCells, ports }: CardBoard,
  settings: BufferSettings,
  usedCells: number,
): number {
  switch (settings.limits) {
    case 'dynamic':
      return Math.max(
        0,
        Math.min(memoryCells, Math.floor(settings.freeMultiple * (memoryCells - usedCells))),
      );
    case 'static':
      return Math.min(memoryCells, settings.queueLimitCells ?? Math.floor(memoryCells / ports));
    case 'none':
      return memoryCells;
  }
}
