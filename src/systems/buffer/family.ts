import { UnmetError } from '../../kernels/errors.js';
import type { Duty, Family } from '../family.js';
import { PIECE_HEADER_WORDS } from '../trace-transfer.js';
import { cardBoardOf, readShapeOf } from './cards/card-board.js';
import { CardCodec } from './cards/card-codec.js';
import { CardModel } from './cards/card-model.js';
import { CardStage } from './cards/card-stage.js';
import { BUFFER_CATALOGUE } from './catalogue.js';
import { SupervisedModel } from './supervised-model.js';
import { SupervisedStage } from './supervised-stage.js';
import { MOST_READINGS } from './supervision.js';

const ANY_WORD = 2 ** 32 - 1;

const refilling: Duty = {
  name: 'buffer',
  reportedTables(geometry) {
    const board = cardBoardOf(geometry);
    return board ? new CardCodec(board).reportedTables : [];
  },
  readShape(geometry, settings) {
    const board = cardBoardOf(geometry);
    return board && readShapeOf(board, settings.buffer.wholeBlocks);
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

const supervising: Duty = {
  name: 'supervised',
  reportedTables: ({ supervised }) =>
    supervised
      ? [MOST_READINGS, PIECE_HEADER_WORDS + supervised.traceWords].map((values) => ({
          values,
          largest: ANY_WORD,
        }))
      : [],
  createStage({ supervised, circuit }, settings, limits) {
    if (supervised && settings.supervised)
      return new SupervisedStage(supervised, settings.supervised, limits);
    if (settings.supervised)
      throw new UnmetError('control.supervised is set, but the board has no supervised buffer');
    if (supervised && !circuit)
      throw new UnmetError('the board has only a supervised buffer; name its design in control.supervised');
    return undefined;
  },
  createDataPlane: ({ supervised }, _queues, fault) => supervised && new SupervisedModel(supervised, fault),
};

export const buffer: Family = {
  name: 'buffer',
  catalogue: BUFFER_CATALOGUE,
  duties: [refilling, supervising],
};
