import { MAX_FRAME_SLOTS } from '../../contract/board.js';
import type { Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { complaintOf } from '../../contract/problem.js';
import { SWITCHING_MODES } from '../../contract/schedule.js';
import { requireInteger } from '../../kernels/errors.js';
import { CircuitModel } from './loop/model.js';
import { CircuitStage } from './loop/stage.js';
import {
  circuitBoardOf,
  isPlannerPath,
  MAX_PLANES,
  MAX_TABLE_DEPTH,
  type CircuitFabric,
  type CircuitSection,
} from './part.js';
import { parseAlgorithm, requireRunnable } from './planners/algorithms.js';

const scheduling: Driver = {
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

export const CODE: PartCode<CircuitSection, CircuitFabric> = {
  drivers: [scheduling],
  fromSection: ({ reconfig, packetRate = 0, ...same }, { slots, cellsInFrame }) => ({
    reconfigSlots: slots(reconfig),
    ...same,
    packetCells: cellsInFrame(packetRate),
  }),
  toSection: ({ reconfigSlots, packetCells, ...same }, { time, rate }) => ({
    reconfig: time(reconfigSlots),
    ...same,
    packetRate: packetCells > 0 ? rate(packetCells) : undefined,
  }),
  vet(fabric, { frameSlots }) {
    requireInteger('reconfig_slots', fabric.reconfigSlots, 0, frameSlots - 1);
    requireInteger('planes', fabric.planes, 1, MAX_PLANES);
    requireInteger('switching', SWITCHING_MODES.indexOf(fabric.switching), 0, SWITCHING_MODES.length - 1);
    requireInteger('table_depth', fabric.tableDepth, 1, MAX_TABLE_DEPTH);
    requireInteger('packet_cells', fabric.packetCells, 0, MAX_FRAME_SLOTS);
  },
  complaints({ board, section, given }) {
    const { algorithm } = (given.control?.circuit ?? {}) as { algorithm?: unknown };
    const complaints =
      typeof algorithm === 'string' && !isPlannerPath(algorithm)
        ? complaintOf(
            () => (section ? requireRunnable(algorithm, section) : parseAlgorithm(algorithm)),
            'control',
            'circuit',
            'algorithm',
          )
        : [];
    if (!board?.circuit) return complaints;
    if (board.circuit.packetCells > MAX_FRAME_SLOTS)
      complaints.push({
        path: ['board', 'circuit', 'packetRate'],
        message: 'must be under 2^31 cells a frame',
      });
    if (board.frameSlots > 0 && board.circuit.reconfigSlots >= board.frameSlots)
      complaints.push({ path: ['board', 'circuit', 'reconfig'], message: 'must be shorter than the frame' });
    return complaints;
  },
  findFiles({ circuit }, find) {
    if (isPlannerPath(circuit.algorithm))
      circuit.algorithm = find(circuit.algorithm, 'control', 'circuit', 'algorithm');
  },
  scheduling: ({ planes, reconfigSlots, switching }) => ({ planes, reconfigSlots, switching }),
  grown: (section, factor) => ({ ...section, tableDepth: factor * section.tableDepth }),
};
