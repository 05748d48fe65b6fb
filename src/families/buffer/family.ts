import type { Duty, Family } from '../../contract/family.js';
import { cardBoardOf, readShapeOf } from './cards/board.js';
import { CardCodec } from './cards/codec.js';
import { CardModel } from './cards/model.js';
import { CardStage } from './cards/stage.js';
import { mostHeldCells } from './cards/queue-limits.js';
import { BUFFER_CATALOGUE } from './catalogue.js';

const refilling: Duty = {
  name: 'buffer',
  reportedTables(geometry) {
    const board = cardBoardOf(geometry);
    return board ? new CardCodec(board).reportedTables : [];
  },
  readShape(geometry, settings) {
    const board = cardBoardOf(geometry);
    return (
      board && {
        ...readShapeOf(board, settings.buffer.wholeBlocks),
        queueCells: mostHeldCells(board, settings.buffer),
      }
    );
  },
  createStage(geometry, settings, limits) {
    const board = cardBoardOf(geometry);
    return board && new CardStage(board, settings, limits);
  },
  createDataPlane(geometry, queues, fault) {
    const board = cardBoardOf(geometry);
    return board && new CardModel(board, queues, fault);
  },
};

export const buffer: Family = {
  name: 'buffer',
  catalogue: BUFFER_CATALOGUE,
  duties: [refilling],
};
