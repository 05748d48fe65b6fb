import { SWITCHING_MODES } from '#dist/contract/schedule.js';
import {
  createPlanner,
  sparseSkewed,
  type Planner,
  type PlannerOptions,
  type Schedule,
} from '#dist/index.js';
import { mean } from '#dist/kernels/arrays.js';
import { SparseMatrix } from '#dist/kernels/sparse-matrix.js';
import { checked, EPOCH_SLOTS } from './support/checked.js';
import { heading, percent, range, startTable, verdict } from './support/report.js';
import type { Scipy } from './support/scipy.js';
import { timeAgainstScipy, type Timing } from './support/timing.js';

const PORTS = 100;
const MATRICES = 400;
const FRAME_MATRICES = 100;
const ECLIPSE_MATRICES = 20;
const TIMING_COLUMNS = ['median ms', 'p99 ms', 'assignments', 'kB a plan', 'target'];

function timingCells({ medianMs, p99Ms, assignmentMs, allocatedBytes }: Timing): string[] {
  return [
    medianMs.toFixed(2),
    p99Ms.toFixed(2),
    (medianMs / assignmentMs).toFixed(1),
    (allocatedBytes / 1000).toFixed(0),
  ];
}

function demands(count: number, firstSeed: number): Int32Array[] {
  return range(count, firstSeed).map((seed) =>
    Int32Array.from(sparseSkewed({ epochCells: EPOCH_SLOTS, seed })),
  );
}

export async function benchCovers(scipy: Scipy, seed: number): Promise<void> {
  heading('Covering sparse-skewed demand at 100 ports');
  const row = startTable('planner', 'switching', 'planes', 'set-up', 'makespan ÷ bound', ...TIMING_COLUMNS);
  const [warmUp, matrices] = [demands(MATRICES, seed), demands(MATRICES, seed + MATRICES)];
  const fabrics = [
    [1, 1000],
    [1, 4000],
    [4, 1000],
    [8, 4000],
  ];
  const cases = [
    ...SWITCHING_MODES.flatMap((switching) =>
      fabrics.map(([planes, reconfigSlots]) => ({ algorithm: 'auto', switching, planes, reconfigSlots })),
    ),
    ...fabrics.map(([planes, reconfigSlots]) => ({
      algorithm: 'spectra',
      switching: 'simultaneous' as const,
      planes,
      reconfigSlots,
    })),
    ...fabrics.slice(2).map(([planes, reconfigSlots]) => ({
      algorithm: 'less+bff',
      switching: 'per-input' as const,
      planes,
      reconfigSlots,
    })),
  ];
  for (const each of cases) {
    const options = { ...each, ports: PORTS };
    const planner = createPlanner(options);
    const timing = await timeAgainstScipy(scipy, warmUp, matrices, (matrix) => planner.plan(matrix));
    const overBound = mean(
      matrices.map((matrix) => {
        const { makespan, lowerBound } = checked(matrix, planner.plan(matrix), options);
        return makespan / lowerBound;
      }),
    );
    const assignments = timing.medianMs / timing.assignmentMs;
    const isMet = each.algorithm === 'auto' ? overBound <= 1.08 && assignments <= 5 : assignments <= 12;
    const setup = percent(each.reconfigSlots / EPOCH_SLOTS, 0);
    row(
      each.algorithm,
      each.switching,
      each.planes,
      setup,
      overBound.toFixed(3),
      ...timingCells(timing),
      each.algorithm === 'spectra' ? 'none' : verdict(isMet),
    );
  }
}

export async function benchFrames(scipy: Scipy, seed: number): Promise<void> {
  heading('Filling a frame as long as the largest line sum');
  const row = startTable('diagonal', 'set-up', 'auto serves', 'eclipse serves', ...TIMING_COLUMNS);
  const shareOf = ({ served, unserved }: Schedule): number => served / (served + unserved);
  for (const hasDiagonal of [true, false]) {
    const matrices = demands(FRAME_MATRICES, seed).map((cells) =>
      cells.map((value, pair) => (hasDiagonal || pair % (PORTS + 1) ? value : 0)),
    );
    for (const reconfigSlots of [250, 1000, 4000]) {
      const optionsFor = (matrix: Int32Array, algorithm: string): PlannerOptions => {
        return {
          ports: PORTS,
          reconfigSlots,
          algorithm,
          frameSlots: SparseMatrix.fromDense(PORTS, matrix).largestLineSum,
        };
      };
      // A planner's frame is fixed, so each matrix has its own, and the warm-up has to touch them all.
      const planners = new Map<Int32Array, Planner>(
        matrices.map((matrix) => [matrix, createPlanner(optionsFor(matrix, 'auto'))]),
      );
      const rounds = [...matrices, ...matrices, ...matrices];
      const timing = await timeAgainstScipy(scipy, rounds, rounds, (matrix) =>
        planners.get(matrix)?.plan(matrix),
      );
      const [own, eclipse] = ['auto', 'eclipse'].map((algorithm) =>
        mean(
          matrices.slice(0, ECLIPSE_MATRICES).map((matrix) => {
            const options = optionsFor(matrix, algorithm);
            return shareOf(checked(matrix, createPlanner(options).plan(matrix), options));
          }),
        ),
      );
      const isMet = own >= eclipse - 0.005 && timing.medianMs <= 7 * timing.assignmentMs;
      row(
        hasDiagonal ? 'yes' : 'no',
        percent(reconfigSlots / EPOCH_SLOTS),
        percent(own),
        percent(eclipse),
        ...timingCells(timing),
        verdict(isMet),
      );
    }
  }
}
