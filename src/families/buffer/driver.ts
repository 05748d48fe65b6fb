import type { ControlSettings } from '../../contract/board.js';
import type { Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import type { Complaint } from '../../contract/problem.js';
import { requireInteger } from '../../kernels/errors.js';
import { cardBoardOf, readShapeOf } from './cards/board.js';
import { CardCodec } from './cards/codec.js';
import { CardModel } from './cards/model.js';
import { mostHeldCells } from './cards/queue-limits.js';
import { CardStage } from './cards/stage.js';
import { MAX_BLOCK_CELLS, type CardBuffers, type CardSection } from './part.js';

const refilling: Driver = {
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
        queueCells: mostHeldCells(board, withLimitInCells(settings).buffer),
      }
    );
  },
  createStage(geometry, settings, limits) {
    const board = cardBoardOf(geometry);
    return board && new CardStage(board, withLimitInCells(settings), limits);
  },
  createDataPlane(geometry, queues, { faults }) {
    const board = cardBoardOf(geometry);
    return board && new CardModel(board, queues, faults.buffer);
  },
};

function withLimitInCells(settings: ControlSettings): ControlSettings {
  const { buffer, cellBytes } = settings;
  if (buffer.queueLimit === undefined || cellBytes === undefined) return settings;
  return { ...settings, buffer: { ...buffer, queueLimitCells: Math.floor(buffer.queueLimit / cellBytes) } };
}

export const CODE: PartCode<CardSection, CardBuffers> = {
  drivers: [refilling],
  fromSection: (section, { cells, slots }) => ({
    blockCells: cells(section.block),
    accessSlots: slots(section.dramAccess),
    headCells: cells(section.head),
    tailCells: cells(section.tail),
    memoryCells: cells(section.memory),
    // A configuration that does not ask for it suits a board with it too.
    ...(section.limitTable && { hasLimitTable: true }),
  }),
  toSection: (cards, { size, time }) => ({
    block: size(cards.blockCells),
    dramAccess: time(cards.accessSlots),
    head: size(cards.headCells),
    tail: size(cards.tailCells),
    memory: size(cards.memoryCells),
    limitTable: cards.hasLimitTable,
  }),
  vet(cards) {
    requireInteger('block_cells', cards.blockCells, 1, MAX_BLOCK_CELLS);
    requireInteger('access_slots', cards.accessSlots, 1, MAX_BLOCK_CELLS);
    requireInteger('memory_cells', cards.memoryCells, 1, 2 ** 30);
  },
  complaints({ board, section, settings: { buffer, cellBytes = 1 }, given }) {
    const complaints: Complaint[] = [];
    const complain = (message: string, ...path: string[]): number =>
      complaints.push({ path: ['board', 'buffer', ...path], message });
    if (buffer?.queueLimit !== undefined && (buffer.limits !== 'static' || !given.board)) {
      const message = 'needs "limits: static", and a board section that gives the cell size';
      complaints.push({ path: ['control', 'buffer', 'queueLimit'], message });
    }
    if (!board?.buffer || !section) return complaints;
    const { blockCells, accessSlots, headCells: head, tailCells: tail, memoryCells: memory } = board.buffer;
    if (section.block % cellBytes !== 0 || blockCells < 1 || blockCells > MAX_BLOCK_CELLS)
      complain(`must be a whole number of cells, from 1 to ${MAX_BLOCK_CELLS}`, 'block');
    else if (accessSlots > blockCells)
      complain(
        `takes ${accessSlots} slots, so a block of ${blockCells} cells cannot keep up with the fabric`,
        'dramAccess',
      );
    for (const [key, cells] of Object.entries({ head, tail, memory }))
      if (cells < 1 || cells > 2 ** 30) complain(`must hold from 1 to 2^30 cells, but holds ${cells}`, key);
    if (board.circuit?.planes !== 1 || board.circuit.packetCells > 0)
      complain('needs a circuit fabric of one plane, with no packet switch');
    return complaints;
  },
  scheduling: () => ({ needsAnyMatching: 'planned refills' }),
  grown: (section, factor) => ({
    ...section,
    head: factor * section.head,
    tail: factor * section.tail,
    memory: factor * section.memory,
  }),
};
