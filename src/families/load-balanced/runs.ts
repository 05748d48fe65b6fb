import { z } from 'zod';
import { parseProblem } from '../../contract/problem.js';
import type { Trace } from '../../contract/trace.js';
import { sum } from '../../kernels/arrays.js';
import { findDesign } from '../../machines/design.js';
import type { Failure } from '../../machines/meters.js';
import {
  listedSource,
  matrixSource,
  patternSource,
  type ListedArrivals,
  type Source,
} from '../../machines/patterns.js';
import {
  MOST_PORT_SLOTS,
  requireRunnableOptions,
  SWITCH_OPTIONS,
  type SwitchFigures,
  type SwitchOptions,
} from '../../machines/runs.js';
import {
  displaySetup,
  resolveSetup,
  type Bound,
  type GivenParameters,
  type Setup,
} from '../../machines/setup.js';
import { recordTrace, type Experiment } from '../../machines/traces.js';
import { SwitchChecker, type SwitchEvent } from './checker.js';
import type { SwitchDesign } from './design.js';
import { SwitchMachine } from './machine.js';
import { DESIGNS } from './policies/index.js';

export interface SwitchRunOptions extends SwitchOptions {
  arrivals?: ListedArrivals | undefined;
  /** Goes on with no arrivals until nothing more leaves. Default: only after a list that does not repeat. */
  drain?: boolean | undefined;
}

/** Its `events` leave out the kinds that did not occur. */
export interface SwitchRun extends SwitchFigures {
  /** Still inside at the end, dummies too. */
  strandedCells: number;
  bounds: Bound[];
  /** What the switch itself reported first. */
  firstFailure: Failure | null;
  /** For `afbr`. */
  hottestLink?: { input?: number; output?: number; centre: number; shareOfCapacity: number };
  /** For arrivals that are listed and do not repeat. */
  journeys?: Journey[];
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

const MOST_TRACED_PORT_SLOTS = 2 ** 21;
const count = z.int().min(0);
const entry = z.union([count, z.tuple([count, count]), z.null()], {
  error: 'expected an output, [output, class] or null',
});

export const RUN_OPTIONS = SWITCH_OPTIONS.extend({
  arrivals: z.array(z.array(entry)).min(1).optional(),
  drain: z.boolean().optional(),
});

type Prepared = Experiment<SwitchMachine> & { readonly design: SwitchDesign; readonly isListed: boolean };

function prepare(
  name: string,
  given: GivenParameters,
  options: SwitchRunOptions,
  mostPortSlots: number,
): Prepared {
  const design = findDesign(DESIGNS, name);
  const {
    pattern = 'random',
    load,
    rates,
    arrivals,
    repeat = false,
    seed = 1,
  } = parseProblem(RUN_OPTIONS, options);
  const setup = resolveSetup(design, given);
  const isListed = arrivals !== undefined && !repeat;
  const slots = options.slots ?? (isListed ? arrivals.length : 10_000);
  requireRunnableOptions(options, slots, Math.floor(mostPortSlots / setup.parameters.ports));
  const machine = new SwitchMachine(design, setup, options.fault);
  let source;
  if (arrivals) source = listedSource(machine, arrivals, repeat);
  else source = rates ? matrixSource(machine, rates, seed) : patternSource(machine, pattern, seed, load);
  return { design, setup, machine, source, slots, isListed };
}

/** Stops when the switch is empty, or has sent nothing for longer than any design holds a cell back. */
function drain({ setup, machine }: Prepared, run: (source: Source, slots: number) => void): void {
  const { ports, ledger, meters, rules } = machine;
  const {
    timeoutSlots = 0,
    shortTimeoutSlots = 0,
    binCells = 0,
  } = setup.parameters as Partial<Setup['parameters']>;
  const slowest = Math.max(0, ...(rules.reserved?.rates.map(({ denominator }) => denominator) ?? []));
  const waits = timeoutSlots + shortTimeoutSlots + slowest + (rules.reserved?.mostTransitSlots ?? 0);
  const patience = 4 * ports * (ports * rules.holdSlots + binCells) + waits + (rules.most.lagSlots ?? 0);
  for (let idleSlots = 0; ledger.cells.used > 0 && idleSlots < Math.min(patience, 2 ** 20);) {
    const before = ledger.cells.used;
    run((_slot, arrivals) => arrivals.fill(-1), ports - (meters.slot % ports));
    idleSlots = ledger.cells.used === before ? idleSlots + ports : 0;
  }
}

/** Runs a design under the independent checker. Memories that are left out default to their bounds. */
export function runSwitch(
  name: string,
  parameters: GivenParameters,
  options: SwitchRunOptions = {},
): SwitchRun {
  const prepared = prepare(name, parameters, options, MOST_PORT_SLOTS);
  const { design, setup, machine, slots, isListed } = prepared;
  const { ports, meters, ledger } = machine;
  const checker = options.check === false ? undefined : machine.createChecker();
  const journeys = isListed ? new Map<string, Journey>() : undefined;
  const offered = new Float64Array(design.findings ? machine.flows.count : 0);
  const source: Source = (slot, arrivals) => {
    prepared.source(slot, arrivals);
    if (offered.length > 0) for (const flow of arrivals) if (flow >= 0) offered[flow]++;
  };
  const watch = journeys && follow.bind(undefined, journeys, machine, checker);
  const run = (from: Source, count: number): void => {
    machine.runWatched(from, count, checker, watch);
  };

  const { warmUpSlots = 0 } = options;
  run(source, warmUpSlots);
  meters.tallies.fill(0);
  ledger.delays.fill(0);
  run(source, slots - warmUpSlots);
  const rates = Array.from(meters.tallies, (cells) => cells / (slots - warmUpSlots));
  if (options.drain ?? prepared.isListed) drain(prepared, run);
  checker?.finish(meters.slot);
  const [delay, referenceDelay, delayed, referred] = ledger.delays;
  return {
    scheme: design.id,
    parameters: displaySetup(design, setup),
    slots: meters.slot,
    offeredLoad: sum(rates.slice(0, ports)) / ports,
    throughput: sum(rates.slice(ports)) / ports,
    throughputByInput: rates.slice(ports),
    meanDelaySlots: delayed > 0 ? delay / delayed : null,
    referenceMeanDelaySlots: referred > 0 ? referenceDelay / referred : null,
    strandedCells: ledger.cells.used,
    bounds: design.bounds(setup),
    peaks: meters.peaksByGauge(),
    events: meters.countsByKind(),
    firstFailure: meters.firstFailure ?? null,
    violation: checker?.violation ?? null,
    ...design.findings?.(setup, offered, slots),
    ...(journeys && { journeys: [...journeys.values()] }),
  };
}

export function traceSwitch(
  name: string,
  parameters: GivenParameters,
  options: SwitchRunOptions = {},
): Trace {
  const prepared = prepare(name, parameters, options, MOST_TRACED_PORT_SLOTS);
  const { machine } = prepared;
  return recordTrace(prepared, () => {
    if (options.drain ?? prepared.isListed) drain(prepared, machine.run.bind(machine));
  });
}

function follow(
  journeys: Map<string, Journey>,
  { flows }: SwitchMachine,
  checker: SwitchChecker | undefined,
  event: SwitchEvent,
): void {
  const { slot, kind, flow, index, centre } = event;
  if (flow < 0 || kind === 'overflow') return;
  for (const output of flows.outputOf.subarray(flows.firstBranch[flow], flows.firstBranch[flow + 1])) {
    const key = `${flow} ${index} ${output}`;
    const journey = journeys.get(key);
    if (kind === 'arrival') {
      const due = checker?.dueSlot(flow, index, output) ?? null;
      const steps = { due, centre: null, spread: null, crossed: null, departed: null };
      journeys.set(key, { input: flows.inputOf[flow], output, flow, index, arrived: slot, ...steps });
    } else if (journey && kind === 'spread') Object.assign(journey, { centre, spread: slot });
    else if (journey && output === event.output && kind !== 'loss')
      journey[kind === 'cross' ? 'crossed' : 'departed'] = slot;
  }
}
