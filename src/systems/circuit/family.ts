import type { Family } from '../family.js';
import { CIRCUIT_CATALOGUE } from './catalogue.js';
import { circuitBoardOf } from './fabric.js';
import { CircuitModel } from './model.js';
import { CircuitStage } from './stage.js';

export const circuit: Family = {
  name: 'circuit',
  catalogue: CIRCUIT_CATALOGUE,
  reportValues: ({ circuit: fabric, ports }) => (fabric ? ports * ports : 0),
  createStage(geometry, settings, limits) {
    const board = circuitBoardOf(geometry);
    return board && new CircuitStage(board, settings.circuit, limits);
  },
  createDataPlane(geometry) {
    const board = circuitBoardOf(geometry);
    return board && new CircuitModel(board);
  },
};
