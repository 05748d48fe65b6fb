import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { toList } from '../../kernels/arrays.js';
import { InputError, requireInteger, requireSound, UnmetError } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { Random } from '../../kernels/random.js';
import { requirePowerOfTwo } from '../../kernels/sizes.js';
import { maximalViolations } from './checker-frames.js';
import { checkMeshBuses, checkTreeRound, widthOf } from './checker.js';
import { DirectHalving } from './logic/halving.js';
import { MeshHalving } from './logic/mesh-halving.js';
import {
  connectionsOf,
  flagsOfPairs,
  pairsOfFlags,
  type Pair,
  type SwitchWords,
} from './logic/switch-words.js';
import { configureMulticasts, type Multicast } from './policies/cst-multicast.js';
import { scheduleWellNested } from './policies/cst-well-nested.js';
import { configureWidthOne } from './policies/cst-width1.js';
import { joinBuses, mostBuses, runBuses } from './policies/fat-tree-switch.js';
import { sizeRounds, type PpsAnswer, type PpsQuestion } from './policies/pps-sizing.js';
import { RMeshMatcher } from './policies/rmesh-matching.js';
import { nextActive, prefixSums } from './policies/rmesh-primitives.js';
import { general, schedulePairs, type TreeSchedule } from './tree-router.js';

const size = integer(1, MAX_PORTS);
const index = z.int().min(0);

function requireDistinct(what: string, values: readonly number[], count: number): void {
  const seen = new Set<number>();
  for (const value of values) {
    if (seen.has(requireInteger(`a ${what}`, value, 0, count - 1)))
      throw new InputError(`${what} ${value} is used twice`);
    seen.add(value);
  }
}

/** Give `flags`, or `leaves` with `pairs` or `multicasts`. */
export interface TreeQuestion {
  leaves?: number | undefined;
  pairs?: readonly Readonly<Pair>[] | undefined;
  /** A letter for each leaf: s, d or n. */
  flags?: string | undefined;
  multicasts?: readonly Multicast[] | undefined;
  /** Default: the cheapest that is valid. */
  algorithm?: 'cst-general' | 'cst-width1' | 'cst-well-nested' | 'cst-multicast' | undefined;
}

export interface TreeAnswer {
  leaves: number;
  /** One for each direction that has pairs. */
  algorithms: string[];
  /** The most pairs on one channel, and so the fewest rounds that could do. */
  width: number;
  rounds: {
    pairs: Pair[];
    /** The connections, such as "L>R", of each switch that has any, by its heap number. */
    switches: Record<number, string[]>;
    /** From switch 1 on. Two bits each for L, R and P, from the lowest: 0 is idle, and 1, 2 and 3 take L, R and P. */
    words: number[];
  }[];
}

const TREE_QUESTION = z.strictObject({
  leaves: size.optional(),
  pairs: z.array(z.tuple([index, index])).optional(),
  flags: z.string().min(1).max(MAX_PORTS).optional(),
  multicasts: z.array(z.strictObject({ source: index, destinations: z.array(index).min(1) })).optional(),
  algorithm: z.enum(['cst-general', 'cst-width1', 'cst-well-nested', 'cst-multicast']).optional(),
});

/** Schedules and configures a circuit-switched tree. Every round is checked. */
export function scheduleTree(question: TreeQuestion): TreeAnswer {
  const { flags, multicasts, algorithm, ...rest } = parseProblem(TREE_QUESTION, question);
  const leaves = rest.leaves ?? flags?.length;
  if (
    leaves === undefined ||
    [flags, multicasts, rest.pairs].filter((each) => each !== undefined).length !== 1
  )
    throw new InputError('give flags, or leaves with either pairs or multicasts');
  if (flags !== undefined && flags.length !== leaves)
    throw new InputError(`there are ${flags.length} flags for ${leaves} leaves`);
  requirePowerOfTwo('a circuit-switched tree', leaves, 'leaves');
  const asCalls = (some: readonly Pair[]): Multicast[] =>
    some.map(([source, destination]) => ({ source, destinations: [destination] }));
  const calls = multicasts ?? asCalls(rest.pairs ?? pairsOfFlags(flags ?? ''));
  requireDistinct(
    'leaf',
    calls.flatMap(({ source, destinations }) => [source, ...destinations]),
    leaves,
  );
  const pairs = calls.flatMap(({ source, destinations }) =>
    destinations.map((destination): Pair => [source, destination]),
  );
  if (multicasts && (algorithm ?? 'cst-multicast') !== 'cst-multicast')
    throw new InputError('only cst-multicast takes multicasts');
  const { algorithms, rounds } =
    multicasts || algorithm === 'cst-multicast'
      ? { algorithms: ['cst-multicast'], rounds: [{ pairs, words: configureMulticasts(leaves, calls) }] }
      : scheduleWith(algorithm, leaves, pairs);
  const shown = rounds.map((round) => ({
    pairs: round.pairs,
    switches: switchesOf(round.words),
    words: Array.from(round.words).slice(1),
  }));
  for (const round of shown)
    requireSound(checkTreeRound(leaves, round.switches, multicasts ?? asCalls(round.pairs)));
  return { leaves, algorithms, width: widthOf(leaves, calls), rounds: shown };
}

function scheduleWith(algorithm: TreeQuestion['algorithm'], leaves: number, all: Pair[]): TreeSchedule {
  if (algorithm === undefined) return schedulePairs(leaves, all);
  if (algorithm === 'cst-general') return schedulePairs(leaves, all, general);
  return schedulePairs(leaves, all, (_, pairs) => {
    const flags = flagsOfPairs(leaves, pairs);
    if (flags === undefined)
      throw new UnmetError(`${algorithm} cannot route pairs that cross; cst-general can`);
    if (algorithm === 'cst-well-nested') return [algorithm, scheduleWellNested(flags)];
    const words = configureWidthOne(flags);
    if (typeof words === 'number')
      throw new UnmetError(`the width exceeds 1 on a link of switch ${words}; cst-well-nested takes rounds`);
    return [algorithm, [{ pairs, words }]];
  });
}

function switchesOf(words: SwitchWords): Record<number, string[]> {
  return Object.fromEntries(
    [...words.entries()].filter(([, word]) => word > 0).map(([node, word]) => [node, connectionsOf(word)]),
  );
}

export interface BusQuestion {
  columns: number;
  rows: number;
  /** The inputs that have a packet, and the outputs that can take one. */
  sources: readonly number[];
  ready: readonly number[];
}

export interface BusAnswer {
  pairs: Pair[];
  waiting: number[];
  /** The most pairs that any method could join. */
  optimum: number;
  /** By row and column: each PE's groups of ports, such as "NS EW". */
  pes: string[][];
}

/** One round of a fat-tree switch, on its mesh. */
export function joinSwitch(question: BusQuestion): BusAnswer {
  const schema = z.strictObject({
    columns: size,
    rows: size,
    sources: z.array(index),
    ready: z.array(index),
  });
  const { columns, rows, sources, ready } = parseProblem(schema, question);
  requireInteger('rows', rows, 1, columns);
  requireDistinct('source', sources, columns);
  requireDistinct('ready column', ready, columns);
  const { mesh, heard } = runBuses(columns, rows, joinBuses(columns, rows, sources, ready), ready);
  const sorted = sources.toSorted((a, b) => a - b);
  const pairs = sorted.flatMap((source): Pair[] => (heard[source] < 0 ? [] : [[source, heard[source]]]));
  const pes = Array.from({ length: rows }, (_, row) =>
    heard.map((_each, column) => mesh.groupsAt(row, column)),
  );
  requireSound(checkMeshBuses(pes, pairs, sources, ready));
  return {
    pairs,
    waiting: sorted.filter((source) => heard[source] < 0),
    optimum: mostBuses(columns, rows, sources, ready),
    pes,
  };
}

export interface RowsQuestion {
  columns: number;
  /** Of the connections that a mesh with a row for every column would make. */
  share: number;
  /** The chance that an input has a packet, and that an output is ready. Default 0.5. */
  busyShare?: number | undefined;
  readyShare?: number | undefined;
  seed?: number | undefined;
}

/** The fewest rows with which a fat-tree switch makes that share of the connections, over 500 seeded rounds. */
export function sizeMeshRows(question: RowsQuestion): {
  rows: number;
  share: number;
  shareOfItsOptimum: number;
} {
  const chance = z.number().gt(0).max(1);
  const schema = z.strictObject({
    columns: size.max(256),
    share: chance,
    busyShare: chance.default(0.5),
    readyShare: chance.default(0.5),
    seed: z.uint32().default(1),
  });
  const { columns, share, busyShare, readyShare, seed } = parseProblem(schema, question);
  const random = new Random(seed);
  const some = (part: number): number[] =>
    Array.from({ length: columns }, (_, column) => column).filter(() => random.unit() < part);
  const cases = Array.from({ length: 500 }, () => [some(busyShare), some(readyShare)]);
  const total = (count: (sources: number[], ready: number[]) => number): number =>
    cases.reduce((sum, [sources, ready]) => sum + count(sources, ready), 0);
  const unlimited = total((sources, ready) => Math.min(sources.length, ready.length));
  if (unlimited === 0) return { rows: 1, share: 1, shareOfItsOptimum: 1 };
  for (let rows = 1; ; rows++) {
    const made = total((sources, ready) => joinBuses(columns, rows, sources, ready).length);
    if (made >= share * unlimited)
      return {
        rows,
        share: made / unlimited,
        shareOfItsOptimum: made / total((sources, ready) => mostBuses(columns, rows, sources, ready)),
      };
  }
}

export interface MeshMatchQuestion {
  /** A row of 0s and 1s for each input. */
  requests: readonly string[];
  /** The input and output that PE (0, 0) stands for. */
  origin?: readonly [number, number] | undefined;
  /** `mesh`, the default, counts steps; `mesh-of-trees` counts sweeps too; `direct` is fast. All give one result. */
  engine?: 'mesh' | 'mesh-of-trees' | 'direct' | undefined;
}

export interface MeshMatch {
  outputs: number[];
  iterations: number;
  halvings: number;
  steps?: number;
  /** Measured, and steps × log³ N, which is the bound that Roy cites. */
  sweeps?: number;
  nominalTreeSteps?: number;
}

const MOST_MESH_PORTS = 128;
const bitText = z.string().regex(/^[01]+$/, { error: 'expected 0s and 1s, in quotes' });

export function matchOnMesh(question: MeshMatchQuestion): MeshMatch {
  const schema = z.strictObject({
    requests: z.array(bitText).min(1).max(MAX_PORTS),
    origin: z.tuple([index, index]).default([0, 0]),
    engine: z.enum(['mesh', 'mesh-of-trees', 'direct']).default('mesh'),
  });
  const { requests, origin, engine: name } = parseProblem(schema, question);
  const ports = requests.length;
  if (requests.some(({ length }) => length !== ports))
    throw new InputError(`each of the ${ports} rows must have ${ports} bits`);
  if (name !== 'direct' && ports > MOST_MESH_PORTS)
    throw new InputError(`a mesh has ${MOST_MESH_PORTS} ports at most; use the direct engine`);
  for (const port of origin) requireInteger('the origin', port, 0, ports - 1);
  const engine =
    name === 'direct' ? new DirectHalving(ports) : new MeshHalving(ports, name === 'mesh-of-trees');
  const [matcher, outputs, bits] = [
    new RMeshMatcher(ports, engine),
    new Int32Array(ports),
    requests.join(''),
  ];
  matcher.match((pair) => bits[pair] === '1', outputs, ...origin);
  requireSound(maximalViolations((input, output) => requests[input][output] === '1', outputs));
  const result = { outputs: toList(outputs), iterations: matcher.iterations, halvings: matcher.halvings };
  if (engine instanceof DirectHalving) return result;
  const { steps, sweeps } = engine.cost;
  return {
    ...result,
    steps,
    ...(name === 'mesh-of-trees' && { sweeps, nominalTreeSteps: steps * Math.ceil(Math.log2(ports)) ** 3 }),
  };
}

export function runMeshPrimitives(
  problem: unknown,
): Record<'prefixSums' | 'nextActive', number[]> & Record<'steps' | 'sweeps' | 'nominalTreeSteps', number> {
  const { bits } = parseProblem(z.strictObject({ bits: z.array(index.max(1)).min(1).max(512) }), problem);
  const [sums, next] = [prefixSums(bits, true), nextActive(bits, true)];
  const steps = sums.mesh.steps + next.mesh.steps;
  const nominalTreeSteps = steps * Math.ceil(Math.log2(bits.length)) ** 3;
  return {
    prefixSums: sums.values,
    nextActive: next.values,
    steps,
    sweeps: sums.mesh.sweeps + next.mesh.sweeps,
    nominalTreeSteps,
  };
}

/** The shortest frame that can work with a scheduler of a given speed. */
export function sizeFairFrame(question: PpsQuestion): PpsAnswer {
  const time = z.number().min(0.001).max(1e12);
  const schema = z.strictObject({
    ports: size,
    slotNanoseconds: time,
    roundNanoseconds: time,
    load: z.number().min(0.001).max(1).optional(),
    meanBurst: z.number().min(1).optional(),
    speedup: size.optional(),
  });
  return sizeRounds(parseProblem(schema, question));
}
