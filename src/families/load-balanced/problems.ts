// What `heddle solve` takes and gives for the systems that are not slot machines.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { sum } from '../../kernels/arrays.js';
import { Colouring } from '../../kernels/colouring.js';
import { InputError, UnmetError } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { checkCycle, followTokens } from './checker-cycle.js';
import { checkScheduleTable, type ScheduleViolation } from './checker-schedule.js';
import {
  CONSTRUCTION,
  POPULATION,
  scheduleLinecards,
  TABLE,
  tableFromRows,
  vouchFor,
  type LinecardSchedule,
} from './library.js';
import { banyanTdm } from './policies/banyan-tdm.js';
import { GreedyBacktrace } from './policies/gg-greedy-backtrace.js';
import { MaxFlow, scheduleGroups } from './policies/gg-schedule.js';
import { hierarchicalMesh, type HierarchicalMesh } from './policies/hierarchical-mesh.js';
import { forgetSenders, receivingGroups } from './policies/linecard-schedule.js';
import { dealRing, doesRingFit, isRingGuaranteed, unrollRing } from './policies/ring-schedule.js';
import { placeGreedily, slepianDuguid } from './policies/slepian-duguid.js';
import { symmetricTdm, type TdmFabric } from './policies/symmetric-tdm.js';
import { peelMatchings } from './racks/peeling.js';
import { MAX_GROUPS, Population, rowsByCard, UNTIMED } from './racks/population.js';
import { Quotas } from './racks/quotas.js';

const populationOnly = z.strictObject({ population: POPULATION });

export type ScheduleReview = { valid: boolean; violations: ScheduleViolation[] } & Partial<
  Record<'G-G' | 'L-G', number[][]>
>;

/** With a `schedule`, judges that one, and projects it to the levels below its own. */
export function solveLinecards(problem: unknown): LinecardSchedule | ScheduleReview {
  const { construction, schedule, level, ...given } = parseProblem(
    populationOnly.extend({
      construction: CONSTRUCTION,
      schedule: TABLE.optional(),
      level: z.enum(['L-L', 'L-G', 'G-G']).default('L-L'),
    }),
    problem,
  );
  if (!schedule) return scheduleLinecards(given.population, construction);
  const population = new Population(given.population);
  const table = tableFromRows(population.cards, schedule);
  const violations = checkScheduleTable(population.sizes, level, table);
  if (violations.length > 0) return { valid: false, violations };
  const groupTable = level === 'L-L' ? receivingGroups(population, table) : table;
  return {
    valid: true,
    violations,
    ...(level === 'L-L' && { 'L-G': rowsByCard(population.cards, groupTable) }),
    ...(level !== 'G-G' && { 'G-G': rowsByCard(population.cards, forgetSenders(population, groupTable)) }),
  };
}

export function solveRing(problem: unknown): {
  ring: number[];
  guaranteed: boolean;
  valid: boolean;
  violation?: string;
} {
  const population = new Population(parseProblem(populationOnly, problem).population);
  const ring = dealRing(population);
  const violations = checkScheduleTable(population.sizes, 'L-L', unrollRing(ring));
  const valid = doesRingFit(population, ring);
  vouchFor(valid ? violations.at(0)?.message : undefined);
  const violation = violations.at(0)?.message;
  return {
    ring: Array.from(ring),
    guaranteed: isRingGuaranteed(population),
    valid,
    ...(violation && { violation }),
  };
}

/** Gives, for each slot and sending group, the groups that its cards reach. */
export function solveGroups(problem: unknown): { memsSwitches: number; slots: number[][][] } {
  const { solver, ...given } = parseProblem(
    populationOnly.extend({ solver: z.enum(['max-flow', 'greedy-backtrace']).default('max-flow') }),
    problem,
  );
  const population = new Population(given.population);
  const { cards, sizes, firstCard } = population;
  const table = scheduleGroups(population, solver === 'max-flow' ? MaxFlow : GreedyBacktrace);
  vouchFor(checkScheduleTable(sizes, 'G-G', table).at(0)?.message);
  const slots = Array.from({ length: cards }, (_, slot) =>
    Array.from(sizes, (size, group) =>
      Array.from(table.subarray(slot * cards + firstCard[group]).subarray(0, size)),
    ),
  );
  return { memsSwitches: population.switchesNeeded, slots };
}

function requireSquare(name: string, rows: readonly (readonly unknown[])[]): number {
  const short = rows.findIndex((row) => row.length !== rows.length);
  if (short >= 0) throw new InputError(`row ${short} of ${name} must have ${rows.length} entries`);
  return rows.length;
}

export function solveQuotas(problem: unknown): {
  afterGreedy: { chosen: number[][]; rowsLeft: number[]; columnsLeft: number[] };
  chosen: number[][];
} {
  const sums = z.array(integer(0, MAX_GROUPS));
  const { allowed, rowSums, columnSums } = parseProblem(
    z.strictObject({
      allowed: z
        .array(z.array(integer(0, 1)))
        .min(1)
        .max(MAX_GROUPS),
      rowSums: sums,
      columnSums: sums,
    }),
    problem,
  );
  const quotas = new Quotas(requireSquare('allowed', allowed));
  if (rowSums.length !== quotas.size || columnSums.length !== quotas.size)
    throw new InputError(`rowSums and columnSums must each have ${quotas.size} entries`);
  quotas.rowsLeft.set(rowSums);
  quotas.columnsLeft.set(columnSums);
  allowed.flat().forEach((isAllowed, at) => {
    if (isAllowed) quotas.flip(quotas.allowed, Math.floor(at / quotas.size), at % quotas.size);
  });
  const chosen = (): number[][] =>
    allowed.map((cells, row) => cells.map((_, column) => Number(quotas.has(quotas.chosen, row, column))));
  const solver = new GreedyBacktrace(quotas);
  solver.begin();
  const afterGreedy = {
    chosen: chosen(),
    rowsLeft: [...quotas.rowsLeft],
    columnsLeft: [...quotas.columnsLeft],
  };
  if (!solver.finish()) throw new UnmetError('no choice of the allowed cells has these sums');
  return { afterGreedy, chosen: chosen() };
}

export function solveDecomposition(problem: unknown): {
  permutations: number[][];
  afterGreedy?: number[][];
  leftOver?: number[][];
} {
  const { matrix, method } = parseProblem(
    z.strictObject({
      matrix: TABLE.min(1),
      method: z.enum(['slepian-duguid', 'birkhoff']).default('slepian-duguid'),
    }),
    problem,
  );
  const size = requireSquare('the matrix', matrix);
  const degree = sum(matrix[0]);
  const lines = [...matrix, ...matrix.map((_, column) => matrix.map((row) => row[column]))];
  const odd = lines.findIndex((line) => sum(line) !== degree);
  if (odd >= 0)
    throw new InputError(
      `${odd < size ? 'row' : 'column'} ${odd % size} sums to ${sum(lines[odd])}, but row 0 to ${degree}`,
    );
  if (degree > MAX_PORTS) throw new InputError(`the lines sum to ${degree}; the limit is ${MAX_PORTS}`);
  const edges = Uint16Array.from(
    matrix.flatMap((row) => row.flatMap((count, output) => new Array<number>(count).fill(output))),
  );
  const listed = (outputOf: (input: number, colour: number) => number): number[][] =>
    Array.from({ length: degree }, (_, colour) => matrix.map((_row, input) => outputOf(input, colour)));
  const greedy = new Colouring(size, degree);
  const leftOver = placeGreedily(greedy, edges).map((at) => [Math.floor(at / degree), edges[at]]);
  (method === 'birkhoff' ? peelMatchings : slepianDuguid)(size, degree, edges, UNTIMED);
  return {
    ...(method === 'slepian-duguid' && { afterGreedy: listed(greedy.outputOf.bind(greedy)), leftOver }),
    permutations: listed((input, colour) => edges[input * degree + colour]),
  };
}

export function solveHierarchy(problem: unknown): HierarchicalMesh {
  const { population, cardsPerGroup, lineRateGbps } = parseProblem(
    populationOnly.extend({
      cardsPerGroup: integer(1, MAX_PORTS),
      lineRateGbps: z.number().gt(0).max(1e9),
    }),
    problem,
  );
  return hierarchicalMesh(new Population(population), cardsPerGroup, lineRateGbps);
}

const tdmPorts = z.strictObject({
  ports: integer(2, MAX_PORTS / 2),
});

export type TdmAnswer = TdmFabric & { outputs: number[][] };

function withOutputs(fabric: TdmFabric): TdmAnswer {
  const outputs = followTokens(fabric);
  vouchFor(checkCycle(outputs));
  return { ...fabric, outputs };
}

export function solveSymmetricTdm(problem: unknown): TdmAnswer {
  const { ports, factors } = parseProblem(
    tdmPorts.extend({ factors: z.array(z.int().min(2)).max(9).optional() }),
    problem,
  );
  return withOutputs(symmetricTdm(ports, factors));
}

export function solveBanyanTdm(problem: unknown): TdmAnswer {
  return withOutputs(banyanTdm(parseProblem(tdmPorts, problem).ports));
}
