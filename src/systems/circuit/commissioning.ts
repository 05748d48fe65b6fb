import { UnmetError } from '../../kernels/errors.js';
import { largestWhere } from '../../kernels/search.js';
import type { LoopLimits } from '../family.js';
import { findPolicy, runsOn } from './algorithms.js';
import { durationOf, PROVEN_PLANNERS, shortestWorstCase, type ProvenPlanner } from './bounds.js';
import type { CircuitBoard, CircuitSettings } from './fabric.js';
import { plannedBoard } from './read-shape.js';
import { TableCodec } from './table.js';

export interface Terms {
  /** The table entries that the board, its bank and the link all allow. */
  readonly tableDepth: number;
  /** The proven planner that carries most, and the largest line sum that it always fits into a frame. */
  readonly proven: { readonly planner: ProvenPlanner; readonly cells: number } | undefined;
}

/** Decides what a board can be promised, or refuses it and says what would fit. */
export function commission(wired: CircuitBoard, settings: CircuitSettings, limits: LoopLimits): Terms {
  const codec = new TableCodec(wired);
  const board = plannedBoard(wired, limits.reads);
  const tableDepth = largestWhere(board.tableDepth, (depth) => codec.bytesAt(depth) <= limits.programBytes);
  const neededCells = Math.ceil((board.lineCells * settings.guaranteedPerMille) / 1000);
  const { unitCells = 1 } = limits.reads ?? {};
  const heldFrames = limits.leadFrames + 2;
  if (board.queueCells < heldFrames * neededCells) {
    throw new UnmetError(
      `a queue must hold ${heldFrames} frames of traffic, ${heldFrames * neededCells * unitCells} cells, but holds ` +
        `${wired.queueCells}; larger queues or a shorter frame would fit, or ${loadFor(board, board.queueCells / heldFrames)}`,
    );
  }
  const proven = bestProven(board, tableDepth);
  if (tableDepth === 0 || (proven?.cells ?? 0) < neededCells)
    throw new UnmetError(explainShortfall(wired, tableDepth, neededCells, limits));
  return { tableDepth, proven };
}

function explainShortfall(
  wired: CircuitBoard,
  tableDepth: number,
  neededCells: number,
  limits: LoopLimits,
): string {
  const board = plannedBoard(wired, limits.reads);
  const { lineCells, frameSlots, ports } = wired;
  const carried = (changed: CircuitBoard, depth: number): number => bestProven(changed, depth)?.cells ?? 0;
  const remedies = [];

  const deepest = 2 * ports * ports;
  const neededDepth = 1 + largestWhere(deepest, (depth) => carried(board, depth) < neededCells);
  if (neededDepth <= deepest) {
    const bytes = new TableCodec({ ...wired, tableDepth: Math.max(neededDepth, board.tableDepth) }).bytesAt(
      neededDepth,
    );
    const table = neededDepth > board.tableDepth ? [`a tableDepth of ${neededDepth}`] : [];
    const link =
      bytes > limits.programBytes ? [`room for programs of ${bytes} bytes (${limits.remedyFor(bytes)})`] : [];
    remedies.push([...table, ...link].join(' with '));
  }
  if (tableDepth === 0) {
    const needed = remedies.at(0) ?? limits.remedyFor(new TableCodec(wired).bytesAt(1));
    return `the link or the bank cannot carry a report and a program in each frame; this would fit: ${needed}`;
  }
  // A faster fabric has more slots in a frame, and loses as many more to each set-up.
  const atSpeedup = (hundredths: number): CircuitBoard => {
    const slots = Math.floor((lineCells * hundredths) / 100);
    return {
      ...board,
      frameSlots: slots,
      reconfigSlots: Math.ceil((board.reconfigSlots * slots) / frameSlots),
    };
  };
  const speedup =
    1 + largestWhere(6400, (hundredths) => carried(atSpeedup(hundredths), tableDepth) < neededCells);
  if (speedup <= 6400) remedies.push(`a speedup of ${speedup / 100}`);
  remedies.push(loadFor(board, carried(board, tableDepth)));
  return (
    `no proven planner carries ${neededCells * (limits.reads?.unitCells ?? 1)} cells a port in a frame of ${frameSlots} slots with ` +
    `${tableDepth} table entries; any of these would fit: ${remedies.join('; ')}`
  );
}

function loadFor({ lineCells }: CircuitBoard, cells: number): string {
  return `control.circuit.guaranteedLoad: ${Math.floor((100 * cells) / lineCells)}%`;
}

function bestProven(board: CircuitBoard, tableDepth: number): Terms['proven'] {
  const { ports, reconfigSlots, frameSlots, planes, switching } = board;
  let best: Terms['proven'];
  for (const planner of PROVEN_PLANNERS) {
    const policy = findPolicy(planner);
    if (!runsOn(policy, switching)) continue;
    const perPlane = largestWhere(frameSlots, (cells) => {
      const worst = shortestWorstCase(planner, { ports, reconfigSlots, tableDepth }, cells);
      // A planner of circuits gives each pair one.
      const depth = runsOn(policy, 'simultaneous') ? worst.configurations : ports;
      return depth <= tableDepth && durationOf(worst, reconfigSlots) <= frameSlots;
    });
    if (perPlane * planes > (best?.cells ?? 0)) best = { planner, cells: perPlane * planes };
  }
  return best;
}
