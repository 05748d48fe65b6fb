// What `heddle solve` takes for each system of this family.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { SWITCHING_MODES, type Schedule } from '../../contract/schedule.js';
import { MAX_PORTS, toRows } from '../../kernels/matrix.js';
import { Random } from '../../kernels/random.js';
import { requireRatio } from '../../kernels/ratio.js';
import { permSum, sparseSkewed, weightedPerms } from '../../traffic/workloads.js';
import { fromRows, splitDemand, stableLinks } from './planners/one-step.js';
import { createPlanner, toSetup } from './planners/planner.js';
import { createHybridStop, type HybridPlan } from './planners/policies/hybrid-stop.js';
import { emulateBatches, type BatchResult, type CellArrival } from './sizing/batch-emulation.js';
import { sizeFrame, type FrameAnswer } from './sizing/frame.js';

const count = z.int().min(0);
const ports = integer(1, MAX_PORTS);
const matrix = z.array(z.array(count)).min(1).max(MAX_PORTS);
const rate = z.union([z.number(), z.string()], { error: 'expected a number or a ratio such as 3/2' });
const switching = z.enum(SWITCHING_MODES).optional();
const seed = count.max(2 ** 32 - 1).optional();
const configurations = z.array(z.strictObject({ slots: z.number(), outputs: z.array(z.number()) }));

const planProblem = z.strictObject({
  demand: matrix,
  reconfigSlots: count,
  planes: count.optional(),
  switching,
  frameSlots: count.optional(),
  batchSlots: count.optional(),
  configurations: count.optional(),
  packetRate: rate.optional(),
  seed,
});

export function solvePlan(algorithm: string, problem: unknown): Schedule {
  const { demand, ...options } = parseProblem(planProblem, problem);
  return createPlanner({ ...options, algorithm, ports: demand.length }).plan(demand);
}

export function solveSplit(algorithm: string, problem: unknown): { parts: number[][][] } {
  const { demand, ...options } = parseProblem(
    z.strictObject({ demand: matrix, planes: count, seed }),
    problem,
  );
  return { parts: splitDemand(demand, { ...options, algorithm }) };
}

export function solveStableMatch(problem: unknown): { links: [number, number][] } {
  const { ages, linksPerPort } = parseProblem(
    z.strictObject({ ages: matrix, linksPerPort: count.min(1) }),
    problem,
  );
  return { links: stableLinks(ages, linksPerPort) };
}

export function solveHybridStop(problem: unknown): HybridPlan {
  const schema = z.strictObject({
    demand: matrix,
    reconfigSlots: count,
    packetRate: rate,
    configurations: z.array(z.strictObject({ slots: count, outputs: z.array(z.int().min(-1)) })),
  });
  const fitting = schema.refine(
    ({ demand, configurations: list }) =>
      list.every(({ outputs }) => {
        const used = outputs.filter((output) => output >= 0);
        return (
          outputs.length === demand.length &&
          new Set(used).size === used.length &&
          used.every((o) => o < demand.length)
        );
      }),
    { path: ['configurations'], error: 'each must give every input a different output, or -1' },
  );
  const { demand, reconfigSlots, packetRate, configurations: list } = parseProblem(fitting, problem);
  const stop = createHybridStop(
    toSetup({ ports: demand.length, reconfigSlots }),
    requireRatio('packetRate', packetRate),
  );
  return stop(fromRows(demand), [{ configurations: list }]);
}

export function solveSizing(problem: unknown): FrameAnswer {
  const optional = {
    batchSlots: count.optional(),
    speedup: rate.optional(),
    planningBatches: count.optional(),
  };
  return sizeFrame(
    parseProblem(z.strictObject({ ports, reconfigSlots: count, switching, ...optional }), problem),
  );
}

const MOST_GENERATED_CELLS = 2 ** 22;

const batchProblem = z
  .strictObject({
    ports,
    reconfigSlots: count,
    batchSlots: count,
    planningSlots: count.optional(),
    speedup: rate,
    algorithm: z.string().optional(),
    configurations: count.optional(),
    arrivals: z.array(z.strictObject({ slot: count, input: count, output: count })).optional(),
    batches: count.default(4),
    seed,
  })
  .refine((each) => each.arrivals ?? each.batches * each.batchSlots * each.ports <= MOST_GENERATED_CELLS, {
    path: ['batches'],
    error: `batches × batchSlots × ports must be at most ${MOST_GENERATED_CELLS}`,
  });

/** Without `arrivals`, every slot brings a random permutation, and the departures are not listed. */
export function solveBatches(
  problem: unknown,
): Omit<BatchResult, 'departureSlots'> & { departureSlots?: number[] | undefined } {
  const { arrivals, batches, seed: given = 1, ...options } = parseProblem(batchProblem, problem);
  if (arrivals) return emulateBatches(options, arrivals);
  const generated = permutationArrivals(options.ports, batches * options.batchSlots, given);
  return { ...emulateBatches(options, generated), departureSlots: undefined };
}

export function permutationArrivals(portCount: number, slots: number, givenSeed: number): CellArrival[] {
  const random = new Random(givenSeed);
  const outputs = new Int32Array(portCount);
  return Array.from({ length: slots }, (_, slot) =>
    Array.from(random.permutation(outputs), (output, input) => ({ slot, input, output })),
  ).flat();
}

const workloadProblem = z.discriminatedUnion(
  'workload',
  [
    z.strictObject({ workload: z.literal('perm-sum'), ports, slots: count, seed }),
    z.strictObject({
      workload: z.literal('weighted-perms'),
      ports,
      weights: z.array(count).max(2 ** 16),
      seed,
    }),
    z.strictObject({
      workload: z.literal('sparse-skewed'),
      ports: ports.optional(),
      largeFlows: count.optional(),
      smallFlows: count.optional(),
      largeShare: z.number().optional(),
      noise: z.number().optional(),
      epochCells: count.optional(),
      seed,
    }),
  ],
  { error: 'must be perm-sum, weighted-perms or sparse-skewed' },
);

export function solveWorkload(problem: unknown): number[][] {
  const options = parseProblem(workloadProblem, problem);
  let cells;
  if (options.workload === 'perm-sum') cells = permSum(options);
  else cells = options.workload === 'weighted-perms' ? weightedPerms(options) : sparseSkewed(options);
  return toRows(Math.sqrt(cells.length), cells);
}

const savedSchedule = z.object({
  version: z.literal(1, { error: 'expected 1, the only schedule format that this Heddle reads' }).optional(),
  algorithm: z.string(),
  ports,
  makespan: count,
  lowerBound: z.number(),
  served: z.number(),
  unserved: z.number(),
  planes: z.array(
    z.union(
      [
        z.strictObject({ configurations }),
        z.strictObject({
          circuits: z.array(
            z.strictObject({ input: z.number(), output: z.number(), start: z.number(), slots: z.number() }),
          ),
        }),
      ],
      { error: 'expected a list of configurations or of circuits' },
    ),
  ),
  packetGrants: z
    .array(z.strictObject({ input: z.number(), output: z.number(), cells: z.number() }))
    .optional(),
});

/** Checks the shape of a schedule read from a file. Whether it is sound is the checker's business. */
export function parseSchedule(data: unknown): Schedule {
  return parseProblem(savedSchedule, data);
}
