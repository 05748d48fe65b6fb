import { z } from 'zod';
import { sum } from '../../kernels/arrays.js';
import { InputError, quote } from '../../kernels/errors.js';
import { EventLog } from '../../machines/event-log.js';
import { threePhase } from '../multistage/policies/three-phase.js';
import { parseProblem } from '../../contract/problem.js';
import { recordTrace } from '../../machines/replay.js';
import { displaySetup, resolveSetup, type GivenParameters, type Setup } from '../../machines/setup.js';
import type { Violation } from '../../machines/design.js';
import type { Trace } from '../../contract/trace.js';
import { meshArbiter } from '../tree/mesh-arbiter.js';
import { SwitchChecker, type SwitchEvent } from './checker.js';
import { EVENT_KINDS, FAULTS, GAUGES, LOSS, REFUSAL } from './events.js';
import { SCHEMES } from './policies/index.js';
import { CrossbarRunner, forEachEvent, patternsOf, slotSystemOf } from './machine.js';
import type { Scheme } from './design.js';
import { listedSource, namedSource, ratesSource, withBacklog, type Source } from './patterns.js';

export interface CrossbarRunOptions {
  /** Default `random`, unless rates, arrivals or a backlog are given. */
  pattern?: string | undefined;
  /** The chance that an input is busy. Default 0.9, and 1 for `saturated`. */
  load?: number | undefined;
  rates?: readonly (readonly number[])[] | undefined;
  /** One row a slot, with an output or null for each input. */
  arrivals?: readonly (readonly (number | null)[])[] | undefined;
  /** Plays the listed arrivals round and round. */
  repeat?: boolean | undefined;
  /** The cells in each queue at the start. */
  backlog?: readonly (readonly number[])[] | undefined;
  /** Default 10,000; but listed arrivals that do not repeat, or a backlog alone, run until the switch is empty. */
  slots?: number | undefined;
  /** Rates and means leave out this many of the first slots. */
  warmUpSlots?: number | undefined;
  seed?: number | undefined;
  /** False leaves out the independent checker, which takes most of the time. */
  check?: boolean | undefined;
  fault?: { kind: (typeof FAULTS)[number]; slot: number } | undefined;
}

/** One cell, with the slot of each step; null for a step that it never took. */
export interface CellJourney {
  input: number;
  output: number;
  arrived: number;
  /** When an output-buffered switch would send it. */
  due: number;
  crossed: number | null;
  /** The matching of the slot in which it crossed, or the buffer that it went to. */
  via: number | null;
  departed: number | null;
}

export interface CrossbarRun {
  scheme: string;
  parameters: Record<string, number | string>;
  slots: number;
  /** In cells a slot and port. */
  offeredLoad: number;
  throughput: number;
  throughputByInput: number[];
  /** The share of the cells offered that were refused or knocked out. */
  lossShare: number;
  /** Of the cells that left, and of the same cells in an output-buffered switch. */
  meanDelaySlots: number | null;
  referenceMeanDelaySlots: number | null;
  /** Inside the switch at the end of a slot, for each port. By Little's law, throughput times mean delay. */
  meanCells: number;
  peaks: Record<string, number>;
  events: Record<string, number>;
  violation: Violation | null;
  /** For listed arrivals or a backlog, in a checked run of up to 1,000 slots. */
  journeys?: CellJourney[];
}

const MOST_PORT_SLOTS = 2 ** 28;
const MOST_TRACED_PORT_SLOTS = 2 ** 19;
const MOST_JOURNEY_SLOTS = 1000;
const MOST_BACKLOG = 2 ** 20;
const count = z.int().min(0);

export const RUN_OPTIONS = z.strictObject({
  pattern: z.string().optional(),
  load: z.number().min(0).max(1).optional(),
  rates: z.array(z.array(z.number().min(0).max(1))).optional(),
  arrivals: z.array(z.array(count.nullable())).min(1).optional(),
  repeat: z.boolean().optional(),
  backlog: z.array(z.array(count)).optional(),
  slots: count.min(1).optional(),
  warmUpSlots: count.optional(),
  seed: z.uint32().optional(),
  check: z.boolean().optional(),
  fault: z.strictObject({ kind: z.enum(FAULTS), slot: count }).optional(),
});

/** This family's schemes, and the other families' arbiters, which run on its crossbar. */
export const ALL_SCHEMES: readonly Scheme[] = [...SCHEMES, threePhase, meshArbiter];

export function findScheme(name: string): Scheme {
  const scheme = ALL_SCHEMES.find(({ id }) => id === name);
  if (scheme) return scheme;
  throw new InputError(
    `unknown scheme ${quote(name)}; there are ${ALL_SCHEMES.map(({ id }) => id).join(', ')}`,
  );
}

function sourceOf(scheme: Scheme, ports: number, options: CrossbarRunOptions): Source {
  const { pattern, load, rates, arrivals, backlog, seed = 1 } = options;
  if ([pattern ?? load, rates, arrivals].filter((each) => each !== undefined).length > 1)
    throw new InputError('give only one of a pattern with its load, rates and arrivals');
  let source: Source = () => undefined;
  if (arrivals) source = listedSource(ports, arrivals, options.repeat ?? false);
  else if (rates) source = ratesSource(ports, rates, seed);
  else if (!backlog || (pattern ?? load) !== undefined)
    source = namedSource(patternsOf(scheme), ports, pattern ?? 'random', seed, load);
  if (!backlog) return source;
  if (!scheme.takesBursts)
    throw new InputError(`${scheme.id} cannot start with a backlog; list the arrivals instead`);
  if (
    backlog.length !== ports ||
    backlog.some(({ length }) => length !== ports) ||
    sum(backlog.flat()) > MOST_BACKLOG
  )
    throw new InputError(`the backlog must have ${ports} rows of ${ports}, and 2^20 cells at most`);
  return withBacklog(backlog, source);
}

interface Prepared {
  readonly scheme: Scheme;
  readonly setup: Setup;
  readonly runner: CrossbarRunner;
  readonly options: CrossbarRunOptions;
  /** Steps one slot, unless the run is over. */
  readonly advance: () => boolean;
}

function prepare(
  name: string,
  parameters: GivenParameters,
  given: CrossbarRunOptions,
  mostPortSlots: number,
): Prepared {
  const options = parseProblem(RUN_OPTIONS, given);
  const { pattern, load, rates, arrivals, backlog, repeat } = options;
  const scheme = findScheme(name);
  const setup = resolveSetup(scheme, parameters);
  const { ports } = setup.parameters;
  const mostSlots = Math.floor(mostPortSlots / ports);
  const drains =
    options.slots === undefined &&
    !repeat &&
    (pattern ?? load ?? rates) === undefined &&
    (arrivals ?? backlog) !== undefined;
  const slots = options.slots ?? (drains ? (arrivals?.length ?? 1) : Math.min(10_000, mostSlots));
  if (slots > mostSlots)
    throw new InputError(`this run of ${ports} ports can have ${mostSlots} slots at most`);
  if ((options.warmUpSlots ?? 0) >= slots)
    throw new InputError(`warmUpSlots must be below the run's ${slots} slots`);
  const source = sourceOf(scheme, ports, options);
  const runner = new CrossbarRunner(scheme, setup, options.fault);
  const { meters, ledger } = runner;
  const advance = (): boolean => {
    if (meters.slot >= (drains && ledger.cells.used > 0 ? mostSlots : slots)) return false;
    runner.run(source, 1);
    return true;
  };
  return { scheme, setup, runner, options, advance };
}

/** Runs a switch slot by slot, under the independent checker. */
export function runCrossbar(
  name: string,
  parameters: GivenParameters,
  given: CrossbarRunOptions = {},
): CrossbarRun {
  const { scheme, setup, runner, options, advance } = prepare(name, parameters, given, MOST_PORT_SLOTS);
  const { meters, ledger, rules } = runner;
  const { ports } = rules;
  const checker = new SwitchChecker(rules, 0);
  const log = options.check === false ? undefined : (meters.log = new EventLog());
  const journeys = log && (options.arrivals ?? options.backlog) ? new Map<string, CellJourney>() : undefined;
  const watch = (event: SwitchEvent): void => {
    checker.take(event);
    if (journeys && event.slot < MOST_JOURNEY_SLOTS) follow(journeys, event);
  };
  const totals = (): number[] => [
    ...ledger.delaySlots,
    meters.counts[REFUSAL] + meters.counts[LOSS],
    ...meters.tallies,
  ];
  const { warmUpSlots = 0 } = options;
  let [before, cellSlots] = [totals(), 0];
  while (advance()) {
    cellSlots += ledger.cells.used;
    if (meters.slot === warmUpSlots) [before, cellSlots] = [totals(), 0];
    if (log) forEachEvent(log.words, watch);
    log?.clear();
  }
  if (log) checker.finish(meters.slot);
  const [delay, referenceDelay, lost, ...tallies] = totals().map((total, index) => total - before[index]);
  const [offered, delivered, slots] = [
    sum(tallies.slice(0, ports)),
    sum(tallies.slice(ports)),
    meters.slot - warmUpSlots,
  ];
  return {
    scheme: scheme.id,
    parameters: displaySetup(scheme, setup),
    slots: meters.slot,
    offeredLoad: offered / (ports * slots),
    throughput: delivered / (ports * slots),
    throughputByInput: tallies.slice(ports).map((cells) => cells / slots),
    lossShare: lost / Math.max(1, offered),
    meanDelaySlots: delivered > 0 ? delay / delivered : null,
    referenceMeanDelaySlots: delivered > 0 ? referenceDelay / delivered : null,
    meanCells: cellSlots / (ports * slots),
    peaks: Object.fromEntries(GAUGES.map((gauge, index) => [gauge, meters.peaks[index]])),
    events: Object.fromEntries(EVENT_KINDS.map((kind, index) => [kind, meters.counts[index]])),
    violation: checker.violation ?? null,
    ...(journeys && meters.slot <= MOST_JOURNEY_SLOTS && { journeys: [...journeys.values()] }),
  };
}

function follow(
  journeys: Map<string, CellJourney>,
  { slot, kind, input, output, index, detail }: SwitchEvent,
): void {
  const key = `${input} ${output} ${index}`;
  if (kind === 'arrival')
    journeys.set(key, {
      input,
      output,
      arrived: slot,
      due: detail,
      crossed: null,
      via: null,
      departed: null,
    });
  const journey = journeys.get(key);
  if (journey && kind === 'cross') [journey.crossed, journey.via] = [slot, detail];
  if (journey && kind === 'depart') journey.departed = slot;
}

/** The same run as a trace, which `verifyTrace` takes. */
export function traceCrossbar(
  name: string,
  parameters: GivenParameters,
  given: CrossbarRunOptions = {},
): Trace {
  const { scheme, setup, runner, advance } = prepare(name, parameters, given, MOST_TRACED_PORT_SLOTS);
  return recordTrace(slotSystemOf(scheme), setup, runner.meters, () => {
    while (advance());
  });
}
