import type { Duty, Family } from '../../contract/family.js';
import { CIRCUIT_CATALOGUE } from './catalogue.js';
import { circuitBoardOf } from './part.js';
import { CircuitModel } from './loop/model.js';
import { CircuitStage } from './loop/stage.js';

const scheduling: Duty = {
  name: 'circuit',
  reportedTables: ({ circuit: fabric, ports, queueCells }) =>
    fabric ? [{ values: ports * ports, largest: queueCells }] : [],
  createStage(geometry, settings, limits) {
    const board = circuitBoardOf(geometry);
    return board && new CircuitStage(board, settings.circuit, limits);
  },
  createDataPlane(geometry, queues) {
    const board = circuitBoardOf(geometry);
    return board && new CircuitModel(board, queues);
  },
};

export const circuit: Family = { name: 'circuit', catalogue: CIRCUIT_CATALOGUE, duties: [scheduling] };
