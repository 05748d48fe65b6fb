import { z } from 'zod';
import { sum } from '../../kernels/arrays.js';
import { InputError, quote } from '../../kernels/errors.js';
import { parseProblem } from '../../contract/problem.js';
import type { Failure } from '../../machines/meters.js';
import { recordTrace } from '../../machines/replay.js';
import {
  displaySetup,
  resolveSetup,
  type Bound,
  type GivenParameters,
  type Setup,
} from '../../machines/setup.js';
import type { Violation } from '../../machines/design.js';
import type { Trace } from '../../contract/trace.js';
import { SwitchChecker, type SwitchEvent } from './checker.js';
import { EVENT_KINDS, FAULTS, GAUGES } from './events.js';
import { SCHEMES } from './policies/index.js';
import { slotSystemOf, SwitchRunner } from './machine.js';
import type { Scheme } from './design.js';
import { listedSource, matrixSource, patternSource, type ListedArrivals, type Source } from '../../machines/patterns.js';

export interface SwitchRunOptions {
  /** Default `random`, unless arrivals or rates are given. */
  pattern?: string | undefined;
  /** The chance that an input is busy. Default 0.9, and 1 for `saturated` and `one-flow`. */
  load?: number | undefined;
  rates?: readonly (readonly number[])[] | undefined;
  arrivals?: ListedArrivals | undefined;
  /** Plays the listed arrivals round and round. */
  repeat?: boolean | undefined;
  /** Default 10,000, or the length of the list. */
  slots?: number | undefined;
  /** Throughputs and mean delays leave out this many of the first slots. */
  warmUpSlots?: number | undefined;
  /** Goes on with no arrivals until nothing more leaves. Default: only after a list that does not repeat. */
  drain?: boolean | undefined;
  seed?: number | undefined;
  /** False leaves out the independent checker, which takes most of the time. */
  check?: boolean | undefined;
  fault?: { kind: (typeof FAULTS)[number]; slot: number } | undefined;
}

/** One copy of a listed cell, with the slot of each step; null for a step that it never took. */
export interface Journey {
  input: number;
  output: number;
  flow: number;
  index: number;
  arrived: number;
  /** When an output-queued switch would send it, or its target if its flow reserves a rate. */
  due: number | null;
  centre: number | null;
  spread: number | null;
  crossed: number | null;
  departed: number | null;
}

export interface SwitchRun {
  scheme: string;
  parameters: Record<string, number | string>;
  slots: number;
  /** In cells a slot and port. */
  offeredLoad: number;
  throughput: number;
  throughputByInput: number[];
  /** Of the cells that left. The reference is an output-queued switch, or the targets of reserved rates. */
  meanDelaySlots: number | null;
  referenceMeanDelaySlots: number | null;
  /** Still inside at the end, dummies too. */
  strandedCells: number;
  bounds: Bound[];
  peaks: Record<string, number>;
  /** By kind, leaving out those that did not occur. */
  events: Record<string, number>;
  /** What the switch itself reported first, and what the independent checker found first. */
  firstFailure: Failure | null;
  violation: Violation | null;
  /** For `afbr`. */
  hottestLink?: { input?: number; output?: number; centre: number; shareOfCapacity: number };
  /** For arrivals that are listed and do not repeat. */
  journeys?: Journey[];
}

const MOST_PORT_SLOTS = 2 ** 28;
const MOST_TRACED_PORT_SLOTS = 2 ** 21;
const count = z.int().min(0);
const entry = z.union([count, z.tuple([count, count]), z.null()], {
  error: 'expected an output, [output, class] or null',
});

export const RUN_OPTIONS = z.strictObject({
  pattern: z.string().optional(),
  load: z.number().min(0).max(1).optional(),
  rates: z.array(z.array(z.number().min(0).max(1))).optional(),
  arrivals: z.array(z.array(entry)).min(1).optional(),
  repeat: z.boolean().optional(),
  slots: count.min(1).optional(),
  warmUpSlots: count.optional(),
  drain: z.boolean().optional(),
  seed: count.max(2 ** 32 - 1).optional(),
  check: z.boolean().optional(),
  fault: z.strictObject({ kind: z.enum(FAULTS), slot: count }).optional(),
});

export function findScheme(name: string): Scheme {
  const scheme = SCHEMES.find(({ id, aliases }) => id === name || aliases?.includes(name));
  if (scheme) return scheme;
  throw new InputError(`unknown scheme ${quote(name)}; there are ${SCHEMES.map(({ id }) => id).join(', ')}`);
}

/** A switch, and the traffic that it is to be run on. */
class Experiment {
  readonly setup: Setup;
  readonly runner: SwitchRunner;
  readonly source: Source;
  readonly slots: number;
  readonly isListed: boolean;

  constructor(
    scheme: Scheme,
    given: GivenParameters,
    private readonly options: SwitchRunOptions,
    mostPortSlots: number,
  ) {
    const {
      pattern,
      load,
      rates,
      arrivals,
      repeat = false,
      seed = 1,
      fault,
    } = parseProblem(RUN_OPTIONS, options);
    if ([pattern ?? load, rates, arrivals].filter((each) => each !== undefined).length > 1)
      throw new InputError('give a pattern and load, or rates, or arrivals');
    this.setup = resolveSetup(scheme, given);
    this.isListed = arrivals !== undefined && !repeat;
    this.slots = options.slots ?? (arrivals && !repeat ? arrivals.length : 10_000);
    const mostSlots = Math.floor(mostPortSlots / this.setup.parameters.ports);
    if (this.slots > mostSlots) throw new InputError(`slots must be at most ${mostSlots} at this many ports`);
    if ((options.warmUpSlots ?? 0) >= this.slots) throw new InputError('warmUpSlots must be below slots');
    const runner = (this.runner = new SwitchRunner(scheme, this.setup, fault));
    if (arrivals) this.source = listedSource(runner, arrivals, repeat);
    else if (rates) this.source = matrixSource(runner, rates, seed);
    else this.source = patternSource(runner, pattern ?? 'random', seed, load);
  }

  /** Stops when the switch is empty, or has sent nothing for longer than any scheme holds a cell back. */
  drain(run: (source: Source, slots: number) => void): void {
    if (!(this.options.drain ?? this.isListed)) return;
    const { ports, ledger, meters, rules } = this.runner;
    const {
      timeoutSlots = 0,
      shortTimeoutSlots = 0,
      binCells = 0,
    } = this.setup.parameters as Partial<Setup['parameters']>;
    const slowest = Math.max(0, ...(rules.reserved?.rates.map(({ denominator }) => denominator) ?? []));
    const waits = timeoutSlots + shortTimeoutSlots + slowest + (rules.reserved?.mostTransitSlots ?? 0);
    const patience = 4 * ports * (ports * rules.holdSlots + binCells) + waits + (rules.most.lagSlots ?? 0);
    for (let idleSlots = 0; ledger.cells.used > 0 && idleSlots < Math.min(patience, 2 ** 20);) {
      const before = ledger.cells.used;
      run((_slot, arrivals) => arrivals.fill(-1), ports - (meters.slot % ports));
      idleSlots = ledger.cells.used === before ? idleSlots + ports : 0;
    }
  }
}

/** Runs a scheme under the independent checker. Memories that are left out default to their bounds. */
export function runSwitch(
  name: string,
  parameters: GivenParameters,
  options: SwitchRunOptions = {},
): SwitchRun {
  const scheme = findScheme(name);
  const experiment = new Experiment(scheme, parameters, options, MOST_PORT_SLOTS);
  const { setup, runner, slots, isListed } = experiment;
  const { ports, meters, ledger } = runner;
  const checker = options.check === false ? undefined : new SwitchChecker(runner.rules, 0);
  const journeys = isListed ? new Map<string, Journey>() : undefined;
  const offered = new Float64Array(scheme.findings ? runner.flows.count : 0);
  const source: Source = (slot, arrivals) => {
    experiment.source(slot, arrivals);
    if (offered.length > 0) for (const flow of arrivals) if (flow >= 0) offered[flow]++;
  };
  const run = (from: Source, count: number): void => {
    if (!checker && !journeys) runner.run(from, count);
    else {
      runner.runWatched(from, count, (event) => {
        checker?.take(event);
        if (journeys) follow(journeys, runner, event, checker);
      });
    }
  };

  const { warmUpSlots = 0 } = options;
  run(source, warmUpSlots);
  meters.tallies.fill(0);
  ledger.delays.fill(0);
  run(source, slots - warmUpSlots);
  const rates = Array.from(meters.tallies, (cells) => cells / (slots - warmUpSlots));
  experiment.drain(run);
  checker?.finish(meters.slot);
  const [delay, referenceDelay, delayed, referred] = ledger.delays;
  return {
    scheme: scheme.id,
    parameters: displaySetup(scheme, setup),
    slots: meters.slot,
    offeredLoad: sum(rates.slice(0, ports)) / ports,
    throughput: sum(rates.slice(ports)) / ports,
    throughputByInput: rates.slice(ports),
    meanDelaySlots: delayed > 0 ? delay / delayed : null,
    referenceMeanDelaySlots: referred > 0 ? referenceDelay / referred : null,
    strandedCells: ledger.cells.used,
    bounds: scheme.bounds(setup),
    peaks: Object.fromEntries(GAUGES.map((gauge, index) => [gauge, meters.peaks[index]])),
    events: Object.fromEntries(
      EVENT_KINDS.map((kind, index) => [kind, meters.counts[index]] as const).filter(
        ([, times]) => times > 0,
      ),
    ),
    firstFailure: meters.firstFailure ?? null,
    violation: checker?.violation ?? null,
    ...scheme.findings?.(setup, offered, slots),
    ...(journeys && { journeys: [...journeys.values()] }),
  };
}

export function traceSwitch(
  name: string,
  parameters: GivenParameters,
  options: SwitchRunOptions = {},
): Trace {
  const scheme = findScheme(name);
  const experiment = new Experiment(scheme, parameters, options, MOST_TRACED_PORT_SLOTS);
  const { setup, runner, source, slots } = experiment;
  return recordTrace(slotSystemOf(scheme), setup, runner.meters, () => {
    runner.run(source, slots);
    experiment.drain(runner.run.bind(runner));
  });
}

function follow(
  journeys: Map<string, Journey>,
  { flows }: SwitchRunner,
  event: SwitchEvent,
  checker: SwitchChecker | undefined,
): void {
  const { slot, kind, flow, index, centre } = event;
  if (flow < 0 || kind === 'overflow') return;
  for (const output of flows.outputOf.subarray(flows.firstBranch[flow], flows.firstBranch[flow + 1])) {
    const key = `${flow} ${index} ${output}`;
    const journey = journeys.get(key);
    if (kind === 'arrival') {
      const steps = {
        due: checker?.dueSlot(flow, index, output) ?? null,
        centre: null,
        spread: null,
        crossed: null,
        departed: null,
      };
      journeys.set(key, { input: flows.inputOf[flow], output, flow, index, arrived: slot, ...steps });
    } else if (journey && kind === 'spread') Object.assign(journey, { centre, spread: slot });
    else if (journey && output === event.output && kind !== 'loss')
      journey[kind === 'cross' ? 'crossed' : 'departed'] = slot;
  }
}
