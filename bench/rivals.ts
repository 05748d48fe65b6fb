import { existsSync } from 'node:fs';
import { SWITCHING_MODES } from '#dist/contract/schedule.js';
import { algorithmsFor } from '#dist/families/circuit/planners/algorithms.js';
import { createPlanner, permSum, sparseSkewed, type PlannerOptions } from '#dist/index.js';
import { mean, quantile } from '#dist/kernels/arrays.js';
import { SparseMatrix } from '#dist/kernels/sparse-matrix.js';
import { readTrafficFile } from '#dist/traffic/read.js';
import { DATA } from './support/boards.js';
import { checked, EPOCH_SLOTS } from './support/checked.js';
import { heading, percent, range, startTable, verdict } from './support/report.js';

interface DataSet {
  readonly name: string;
  readonly matrices: Float64Array[];
  /** Pairs of planes and set-up slots. */
  readonly fabrics: number[][];
}

/** Beyond this, eclipse on each part of each split would take minutes a matrix. */
const MOST_ENTRIES_FOR_SPLIT_ECLIPSE = 5000;

const grid = (planes: number[], setups: number[]): number[][] =>
  planes.flatMap((count) => setups.map((slots) => [count, slots]));
const PUBLISHED_FABRICS = grid([4, 8], [2000, 4000]);
const WIDE_FABRICS = grid([1, 4, 8], [250, 1000, 4000]);

function dataSets(seed: number): DataSet[] {
  const sweep = (options: object): Float64Array =>
    sparseSkewed({ epochCells: EPOCH_SLOTS, seed, ...options });
  const sweepFabrics = [[1, 1000], [1, 4000], ...PUBLISHED_FABRICS];
  const generated = [
    {
      name: 'flows 8 to 64',
      matrices: [2, 4, 8, 12, 16].map((large) => sweep({ largeFlows: large, smallFlows: 3 * large })),
      fabrics: sweepFabrics,
    },
    {
      name: 'small share 5% to 75%',
      matrices: [0.95, 0.8, 0.6, 0.45, 0.25].map((largeShare) => sweep({ largeShare })),
      fabrics: sweepFabrics,
    },
    {
      name: 'perm-sum, 8 to 128 ports',
      matrices: [8, 16, 32, 64, 128].map((ports) => permSum({ ports, slots: 1024, seed })),
      fabrics: grid([1, 4], [1, 3, 10, 41]),
    },
  ];
  if (!existsSync(DATA)) {
    console.log(`No public data at ${DATA}: set HEDDLE_DATA to include it.\n`);
    return generated;
  }
  const real = (name: string, count: number, ...files: string[]): DataSet => ({
    name,
    matrices: files
      .flatMap((file) => sample(file, count, seed))
      .map(withoutIdlePorts)
      .map(toEpoch),
    fabrics: WIDE_FABRICS,
  });
  return [
    ...generated,
    real('Abilene', 48, 'abilene-text/AbileneTM2-first288.txt'),
    real('GEANT', 16, 'hist/geant-train5.hist'),
    real('Meta', 100, 'hist/meta-pod-a-test6.hist', 'hist/meta-pod-b-train1-first500.hist'),
    real('MoE', 1, 'moe/Phi-3.5-MoE-instruct-gsm8k.txt', 'moe/num_global_tokens_per_expert.txt'),
    real('coflow', 40, 'coflow/FB2010-1Hr-150-0.txt'),
  ];
}

/** Evenly spaced records, from a place that the seed picks. */
function sample(name: string, count: number, seed: number): Float64Array[] {
  const file = readTrafficFile(`${DATA}/${name}`);
  return range(count).map((index) =>
    file.matrix((seed + Math.floor((index * file.records) / count)) % file.records),
  );
}

/** Most coflows use few racks. Leaving the others out can only help the planners that visit every pair. */
function withoutIdlePorts(values: Float64Array): Float64Array {
  const { count, row, column, value } = SparseMatrix.fromDense(Math.sqrt(values.length), values);
  const [rows, columns] = [row, column].map((lines) =>
    [...new Set(lines.subarray(0, count))].sort((a, b) => a - b),
  );
  const ports = Math.max(rows.length, columns.length);
  const cells = new Float64Array(ports * ports);
  for (let entry = 0; entry < count; entry++)
    cells[rows.indexOf(row[entry]) * ports + columns.indexOf(column[entry])] = value[entry];
  return cells;
}

function toEpoch(values: Float64Array): Float64Array {
  const scale = EPOCH_SLOTS / SparseMatrix.fromDense(Math.sqrt(values.length), values).largestLineSum;
  return values.map((value) => Math.ceil(value * scale));
}

interface Duel {
  readonly excess: number;
  readonly overBound: number;
  readonly milliseconds: number;
  readonly against: string;
}

/** One matrix on one fabric, in each switching mode. */
function duels(demand: Float64Array, planes: number, reconfigSlots: number): Duel[] {
  const fabric = { ports: Math.sqrt(demand.length), planes, reconfigSlots };
  const isLarge = demand.filter(Boolean).length > MOST_ENTRIES_FOR_SPLIT_ECLIPSE;
  // A rival's makespan does not depend on the mode, only whether it is allowed.
  const makespans = new Map(
    algorithmsFor({ planes, switching: 'per-input' })
      .filter((algorithm) => algorithm !== 'auto' && !(isLarge && algorithm.endsWith('+eclipse')))
      .map((algorithm) => [
        algorithm,
        createPlanner({ ...fabric, switching: 'per-input', algorithm }).plan(demand).makespan,
      ]),
  );
  return SWITCHING_MODES.map((switching) => {
    const options: PlannerOptions = { ...fabric, switching };
    const planner = createPlanner(options);
    const { makespan, lowerBound } = checked(demand, planner.plan(demand), options);
    const startMs = performance.now();
    planner.plan(demand);
    const milliseconds = performance.now() - startMs;
    const allowed = algorithmsFor({ planes, switching });
    const [[rival, best]] = [...makespans]
      .filter(([algorithm]) => allowed.includes(algorithm))
      .sort((a, b) => a[1] - b[1]);
    const against = `${rival}; ${fabric.ports} ports, ${switching}, ${planes} × set-up ${reconfigSlots}`;
    return { excess: makespan / best - 1, overBound: makespan / lowerBound, milliseconds, against };
  });
}

export function benchRivals(seed: number): void {
  heading('auto against the best other planner for each matrix and fabric');
  const sets = dataSets(seed);
  const row = startTable(
    'demand',
    'cases',
    'makespan ÷ bound',
    'mean against best',
    'worst',
    'worst case',
    'median ms',
    'target',
  );
  for (const { name, matrices, fabrics } of sets) {
    const all = matrices.flatMap((demand) =>
      fabrics.flatMap(([planes, reconfigSlots]) => duels(demand, planes, reconfigSlots)),
    );
    const [worst] = all.toSorted((a, b) => b.excess - a.excess);
    row(
      name,
      all.length,
      mean(all.map(({ overBound }) => overBound)).toFixed(3),
      percent(mean(all.map(({ excess }) => excess)), 1),
      percent(worst.excess),
      worst.against,
      quantile(
        all.map(({ milliseconds }) => milliseconds),
        0.5,
      ).toFixed(2),
      verdict(worst.excess <= 0.01),
    );
  }
}
