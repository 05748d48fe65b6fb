import { z } from 'zod';
import { hasKey, orWith, withExamples, type Entry } from '../../contract/catalogue.js';
import { parseProblem } from '../../contract/problem.js';
import { ROY } from '../../contract/sources.js';
import { entryOf } from '../../machines/runs.js';
import { CROSSBAR_RUNS } from '../crossbar/machines.js';
import { drawFabric } from '../multistage/drawing.js';
import type { RoutedRound } from '../multistage/library.js';
import { solveFabric } from '../multistage/problems.js';
import type { FabricOptions } from '../multistage/router.js';
import { clearSnapshot } from './clearance.js';
import { drawBuses, drawTree } from './drawing.js';
import {
  joinSwitch,
  matchOnMesh,
  runMeshPrimitives,
  scheduleTree,
  sizeFairFrame,
  sizeMeshRows,
  type BusAnswer,
  type TreeAnswer,
  type TreeQuestion,
} from './library.js';
import { MACHINES } from './machines.js';
import { runFairFrame } from './runs.js';
import './fabrics.js';

export { ABOUT } from './about.js';

function cst(id: NonNullable<TreeQuestion['algorithm']>, summary: string, guarantee: string): Entry {
  const solve = (problem: unknown): unknown =>
    scheduleTree({ algorithm: id, ...parseProblem(z.looseObject({}), problem) });
  return { id, summary, guarantee, roles: ['tabled'], solve };
}

export const CATALOGUE = withExamples('tree', ROY, [
  {
    id: 'fair-frame',
    summary:
      'Schedules a crossbar from one snapshot of its queues in each frame, several packets to a connection.',
    guarantee:
      'A mean delay of O(log N) with one packet to a connection, and Ω(N) with twice the mean burst.',
    roles: ['planned'],
    solve: (problem) =>
      hasKey(problem, 'snapshot') ? clearSnapshot(problem) : runFairFrame(problem as never),
  },
  {
    id: 'pps-sizing',
    summary: 'The shortest frame that can work with a scheduler of a given speed.',
    guarantee: 'A necessary condition for uniform traffic, not a sufficient one.',
    roles: ['sizing'],
    solve: (problem) => sizeFairFrame(problem as never),
  },
  {
    id: 'rmesh-primitives',
    summary:
      'Prefix sums and neighbour finding on a reconfigurable mesh, with their cost on a mesh of trees.',
    guarantee: 'One step each.',
    roles: ['sizing'],
    solve: runMeshPrimitives,
  },
  orWith(entryOf(MACHINES[0], CROSSBAR_RUNS, ['supervised', 'planned']), 'requests', matchOnMesh),
  {
    id: 'cst',
    summary:
      'The circuit-switched tree as a fabric, with the cheapest algorithm that is valid for the traffic.',
    guarantee: 'Any matching, in rounds.',
    roles: ['planned', 'tabled'],
    solve: (problem) =>
      hasKey(problem, 'outputs') ? solveFabric(['cst'], problem) : scheduleTree(problem as never),
  },
  cst(
    'cst-general',
    'Schedules and configures any pairs on a circuit-switched tree.',
    'For width w, from w to 2w-1 rounds in each direction.',
  ),
  cst(
    'cst-width1',
    "One pass up the tree, with a table look-up on two bits from each switch's children.",
    'One round, for well-nested pairs of width 1.',
  ),
  cst('cst-multicast', 'One pass up the tree, for multicasts.', 'One round, if the width is 1.'),
  cst(
    'cst-well-nested',
    'Schedules well-nested pairs from flags alone, with constant work in a switch.',
    'Exactly as many rounds as the width.',
  ),
  {
    id: 'fat-tree-switch',
    summary: 'Joins waiting inputs to any ready outputs across a mesh of a few rows.',
    guarantee:
      'Disjoint buses, no more across a cut than there are rows. Greedy, so the optimum is given beside it.',
    roles: ['tabled', 'sizing'],
    solve: (problem) =>
      hasKey(problem, 'share') ? sizeMeshRows(problem as never) : joinSwitch(problem as never),
  },
  {
    id: 'fat-tree',
    summary: 'A whole tree of those switches as a fabric, with the setting of every PE.',
    guarantee: 'Any matching, in rounds.',
    roles: ['planned', 'tabled'],
    solve: (problem) => solveFabric(['fat-tree'], problem),
  },
]);

export function drawAnswer(answer: object): string | undefined {
  if ('fabric' in answer && 'rounds' in answer)
    return drawFabric(answer.fabric as FabricOptions, answer.rounds as RoutedRound[]);
  if ('leaves' in answer) return drawTree(answer as TreeAnswer);
  return 'pes' in answer ? drawBuses(answer as BusAnswer) : undefined;
}
