import type { FullGeometry } from '../../contract/board.js';
import { anyWords, type Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { requireInteger } from '../../kernels/errors.js';
import { QuasiCircuitModel } from './model.js';
import { MAX_CELLS, type QuasiCircuitPart } from './part.js';
import { PolicerCodec } from './policers.js';
import { benesLevels } from './policies/qc-benes.js';
import { QuasiCircuitStage } from './stage.js';

function codecOf(board: FullGeometry): PolicerCodec | undefined {
  return board.quasiCircuit && new PolicerCodec(board, board.quasiCircuit.innerCells);
}

const policing: Driver = {
  name: 'quasi-circuit',
  reportedTables: (board) => [codecOf(board)?.reportedValues ?? []].flat().map(anyWords),
  createStage: (board, { quasiCircuit }, limits) =>
    board.quasiCircuit && new QuasiCircuitStage(board, board.quasiCircuit.innerCells, quasiCircuit, limits),
  createDataPlane(board, queues, emulation) {
    const codec = codecOf(board);
    return codec && new QuasiCircuitModel(board, codec, queues, emulation);
  },
};

export const CODE: PartCode<QuasiCircuitPart, QuasiCircuitPart> = {
  drivers: [policing],
  vet({ innerCells }, { ports, lineCells }) {
    benesLevels(ports);
    requireInteger("the inner links' cells a frame", innerCells, lineCells, MAX_CELLS);
  },
};
