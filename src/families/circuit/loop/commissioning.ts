import { sizeText, type LoopLimits } from '../../../contract/limits.js';
import { UnmetError } from '../../../kernels/errors.js';
import { largestWhere } from '../../../kernels/search.js';
import type { CircuitBoard, CircuitSettings } from '../part.js';
import { findPolicy, runsOn } from '../planners/algorithms.js';
import { durationOf, PROVEN_PLANNERS, shortestWorstCase, type ProvenPlanner } from '../planners/bounds.js';
import { plannedBoard } from './read-shape.js';
import { TableCodec } from './table.js';

export interface Guarantees {
  /** The table entries that the board, its bank and the link all allow. */
  readonly tableDepth: number;
  /** The proven planner that carries most, and the largest line sum that it always fits into a frame. */
  readonly proven: { readonly planner: ProvenPlanner; readonly cells: number } | undefined;
  /** The share of the line rate, in thousandths, that this planner carries and the queues hold. */
  readonly provenPerMille: number;
  /** The most frames in a row that a queue may hold cells and get no slot. */
  readonly longestWait: number;
  /** To keep to that, every rotation has a turn once in this many frames. */
  readonly turnFrames: number;
}

/** The default of `longestWait`, for each port. */
const WAIT_PER_PORT = 4;
const MOST_SPEEDUP_HUNDREDTHS = 6400;

/** Decides what a board can be promised, or refuses it with every cause and says what would fit. */
export function commission(wired: CircuitBoard, settings: CircuitSettings, limits: LoopLimits): Guarantees {
  const board = plannedBoard(wired, limits.reads);
  const tableDepth = usableDepth(wired, limits);
  const proven = bestProven(board, tableDepth);
  const provenPerMille = perMilleOf(
    board,
    Math.min(proven?.cells ?? 0, board.queueCells / heldFrames(limits)),
  );
  const causes = [];
  const neededCells = Math.ceil((board.lineCells * (settings.guaranteedLoad ?? 0)) / 1000);
  if (tableDepth === 0 || (proven?.cells ?? 0) < neededCells || areQueuesShort(wired, neededCells, limits))
    causes.push(explainShortfall(wired, neededCells, settings, limits));

  const { leadFrames } = limits;
  const mostTurns =
    board.planes *
    Math.min(Math.max(1, tableDepth), Math.floor(board.frameSlots / (board.reconfigSlots + 1)));
  const leastWait = leadFrames - 1 + Math.ceil(board.ports / Math.max(1, mostTurns));
  const { longestWait = Math.max(leastWait, WAIT_PER_PORT * board.ports) } = settings;
  if (longestWait < leastWait) {
    causes.push(
      `with a lead of ${leadFrames}, every queue cannot be sure of a slot within ${longestWait} frames; ` +
        `this would fit: control.circuit.longestWait: ${leastWait}`,
    );
  }
  if (causes.length > 0) throw new UnmetError(causes.join('. Also, '));
  const turnFrames = Math.min(board.ports, longestWait - leadFrames + 1);
  return { tableDepth, proven, provenPerMille, longestWait, turnFrames };
}

/** A queue holds the frames of the pipeline, the one that is gathering and the one that is crossing. */
export function heldFrames({ leadFrames }: LoopLimits): number {
  return leadFrames + 2;
}

/** Line cards speak for their own memory. */
function areQueuesShort({ queueCells }: CircuitBoard, neededCells: number, limits: LoopLimits): boolean {
  return queueCells < heldFrames(limits) * neededCells * (limits.reads?.unitCells ?? 1);
}

function usableDepth(wired: CircuitBoard, limits: LoopLimits): number {
  const codec = new TableCodec(wired);
  return largestWhere(wired.tableDepth, (depth) => codec.bytesAt(depth) <= limits.programBytes);
}

function perMilleOf({ lineCells }: CircuitBoard, cells: number): number {
  return Math.floor((1000 * Math.floor(cells)) / lineCells);
}

/** Each remedy mends every cause. */
function explainShortfall(
  wired: CircuitBoard,
  neededCells: number,
  settings: CircuitSettings,
  limits: LoopLimits,
): string {
  const { guaranteedLoad = 0 } = settings;
  const { unitCells = 1 } = limits.reads ?? {};
  const board = plannedBoard(wired, limits.reads);
  const tableDepth = usableDepth(wired, limits);
  const carriedCells = bestProven(board, tableDepth)?.cells ?? 0;
  const frames = heldFrames(limits);
  const causes = [];
  const needs: string[] = [];
  if (areQueuesShort(wired, neededCells, limits)) {
    const size = sizeText(frames * neededCells * unitCells, limits);
    causes.push(
      `a queue must hold ${frames} frames of traffic, ${size}, and holds ${sizeText(wired.queueCells, limits)}`,
    );
    needs.push(`board.queue: ${size}`);
  }
  const deeper = deeperTable(wired, neededCells, limits);
  if (tableDepth === 0) {
    causes.push('the link or the bank cannot carry a report and a program in each frame');
    needs.push(
      deeper ??
        `${limits.remedyFor(new TableCodec(wired).bytesAt(1))}, and no control.circuit.guaranteedLoad`,
    );
    return `${causes.join('; and ')}; this would fit: ${needs.join(' with ')}`;
  }
  let remedies = [needs];
  if (carriedCells < neededCells) {
    const percent = perMilleOf(board, carriedCells) / 10;
    causes.push(
      `with ${tableDepth} table entries, no planner is proven to carry over ${percent}% of the line rate`,
    );
    remedies = [deeper, fasterFabric(wired, neededCells, limits)].flatMap((each) =>
      each ? [[...needs, each]] : [],
    );
  }
  const load = Math.floor(perMilleOf(board, Math.min(carriedCells, board.queueCells / frames)) / 10);
  const advice = [`control.circuit.guaranteedLoad: ${load}%`, ...remedies.map((each) => each.join(' with '))];
  return (
    `a guaranteed load of ${guaranteedLoad / 10}% cannot be promised: ${causes.join('; and ')}. ` +
    `Any one of these would fit: ${advice.join('; ')}`
  );
}

function deeperTable(wired: CircuitBoard, neededCells: number, limits: LoopLimits): string | undefined {
  const board = plannedBoard(wired, limits.reads);
  const deepest = 2 * wired.ports ** 2;
  const depth = 1 + largestWhere(deepest, (each) => (bestProven(board, each)?.cells ?? 0) < neededCells);
  if (depth > deepest) return undefined;
  const bytes = new TableCodec({ ...wired, tableDepth: Math.max(depth, wired.tableDepth) }).bytesAt(depth);
  const table = depth > wired.tableDepth ? [`board.circuit.tableDepth: ${depth}`] : [];
  const link =
    bytes > limits.programBytes ? [`room for programs of ${bytes} bytes (${limits.remedyFor(bytes)})`] : [];
  return [...table, ...link].join(' with ');
}

function fasterFabric(wired: CircuitBoard, neededCells: number, limits: LoopLimits): string | undefined {
  const isTooSlow = (hundredths: number): boolean => {
    // A faster fabric has more slots in a frame, and loses as many more to each set-up.
    const frameSlots = Math.floor((wired.lineCells * hundredths) / 100);
    const reconfigSlots = Math.ceil((wired.reconfigSlots * frameSlots) / wired.frameSlots);
    const faster = { ...wired, frameSlots, reconfigSlots };
    return (
      (bestProven(plannedBoard(faster, limits.reads), usableDepth(faster, limits))?.cells ?? 0) < neededCells
    );
  };
  const hundredths = 1 + largestWhere(MOST_SPEEDUP_HUNDREDTHS, isTooSlow);
  return hundredths > MOST_SPEEDUP_HUNDREDTHS ? undefined : `board.speedup: ${hundredths / 100}`;
}

function bestProven(board: CircuitBoard, tableDepth: number): Guarantees['proven'] {
  const { ports, reconfigSlots, frameSlots, planes, switching } = board;
  let best: Guarantees['proven'];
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
