import { z } from 'zod';
import { parseProblem } from '../../contract/problem.js';
import type { Trace } from '../../contract/trace.js';
import { sum } from '../../kernels/arrays.js';
import { InputError } from '../../kernels/errors.js';
import { findDesign } from '../../machines/design.js';
import { listedSource, matrixSource } from '../../machines/patterns.js';
import {
  MOST_PORT_SLOTS,
  requireRunnableOptions,
  SWITCH_OPTIONS,
  type SwitchFigures,
  type SwitchOptions,
} from '../../machines/runs.js';
import { displaySetup, resolveSetup, type GivenParameters } from '../../machines/setup.js';
import { recordTrace, type Experiment } from '../../machines/traces.js';
import type { SwitchEvent } from './checker.js';
import type { CrossbarDesign } from './design.js';
import { LOSS, REFUSAL } from './events.js';
import { CrossbarMachine, patternsOf } from './machine.js';
import { fromFlows, namedSource, withBacklog, type Source } from './patterns.js';
import { DESIGNS } from './policies/index.js';

export interface CrossbarRunOptions extends SwitchOptions {
  /** One row a slot, with an output or null for each input. Unless they repeat, the run goes on until it is empty. */
  arrivals?: readonly (readonly (number | null)[])[] | undefined;
  /** The cells in each queue at the start. Alone, it too runs until the switch is empty. */
  backlog?: readonly (readonly number[])[] | undefined;
}

export interface CrossbarRun extends SwitchFigures {
  /** The share of the cells offered that were refused or knocked out. */
  lossShare: number;
  /** Inside the switch at the end of a slot, for each port. By Little's law, throughput times mean delay. */
  meanCells: number;
  /** For listed arrivals or a backlog, in a checked run of up to 1,000 slots. */
  journeys?: CellJourney[];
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

const MOST_TRACED_PORT_SLOTS = 2 ** 19;
const MOST_JOURNEY_SLOTS = 1000;
const MOST_BACKLOG = 2 ** 20;
const count = z.int().min(0);

export const RUN_OPTIONS = SWITCH_OPTIONS.extend({
  arrivals: z.array(z.array(count.nullable())).min(1).optional(),
  backlog: z.array(z.array(count)).optional(),
});

/** This family's designs, and the arbiters that other families have registered to run on its crossbar. */
export const RUNNABLE_DESIGNS = [...DESIGNS];

function sourceOf(design: CrossbarDesign, ports: number, options: CrossbarRunOptions): Source {
  const { pattern, load, rates, arrivals, backlog, seed = 1 } = options;
  let source: Source = () => undefined;
  if (arrivals) source = fromFlows(ports, (lines) => listedSource(lines, arrivals, options.repeat ?? false));
  else if (rates) source = fromFlows(ports, (lines) => matrixSource(lines, rates, seed));
  else if (!backlog || (pattern ?? load) !== undefined)
    source = namedSource(patternsOf(design), ports, pattern ?? 'random', seed, load);
  if (!backlog) return source;
  if (!design.takesBursts)
    throw new InputError(`${design.id} cannot start with a backlog; list the arrivals instead`);
  if (
    backlog.length !== ports ||
    backlog.some(({ length }) => length !== ports) ||
    sum(backlog.flat()) > MOST_BACKLOG
  )
    throw new InputError(`the backlog must have ${ports} rows of ${ports}, and 2^20 cells at most`);
  return withBacklog(backlog, source);
}

type Prepared = Experiment<CrossbarMachine> & { readonly isOver: () => boolean };

function prepare(
  name: string,
  parameters: GivenParameters,
  given: CrossbarRunOptions,
  mostPortSlots: number,
): Prepared {
  const options = parseProblem(RUN_OPTIONS, given);
  const { pattern, load, rates, arrivals, backlog, repeat } = options;
  const design = findDesign(RUNNABLE_DESIGNS, name);
  const setup = resolveSetup(design, parameters);
  const { ports } = setup.parameters;
  const mostSlots = Math.floor(mostPortSlots / ports);
  const drains =
    options.slots === undefined &&
    !repeat &&
    (pattern ?? load ?? rates) === undefined &&
    (arrivals ?? backlog) !== undefined;
  const slots = options.slots ?? (drains ? (arrivals?.length ?? 1) : Math.min(10_000, mostSlots));
  requireRunnableOptions(options, slots, mostSlots);
  const source = sourceOf(design, ports, options);
  const machine = new CrossbarMachine(design, setup, options.fault);
  const { meters, ledger } = machine;
  const isOver = (): boolean => meters.slot >= (drains && ledger.cells.used > 0 ? mostSlots : slots);
  return { design, setup, machine, source, slots, isOver };
}

/** Runs a switch slot by slot, under the independent checker. */
export function runCrossbar(
  name: string,
  parameters: GivenParameters,
  options: CrossbarRunOptions = {},
): CrossbarRun {
  const { design, setup, machine, source, isOver } = prepare(name, parameters, options, MOST_PORT_SLOTS);
  const { meters, ledger, rules } = machine;
  const { ports } = rules;
  const checker = options.check === false ? undefined : machine.createChecker();
  const journeys =
    checker && (options.arrivals ?? options.backlog) ? new Map<string, CellJourney>() : undefined;
  const watch = journeys && follow.bind(undefined, journeys);
  const totals = (): number[] => [
    ...ledger.delaySlots,
    meters.counts[REFUSAL] + meters.counts[LOSS],
    ...meters.tallies,
  ];
  const { warmUpSlots = 0 } = options;
  let [before, cellSlots] = [totals(), 0];
  while (!isOver()) {
    machine.runWatched(source, 1, checker, watch);
    cellSlots += ledger.cells.used;
    if (meters.slot === warmUpSlots) [before, cellSlots] = [totals(), 0];
  }
  checker?.finish(meters.slot);
  const [delay, referenceDelay, lost, ...tallies] = totals().map((total, index) => total - before[index]);
  const [offered, delivered, slots] = [
    sum(tallies.slice(0, ports)),
    sum(tallies.slice(ports)),
    meters.slot - warmUpSlots,
  ];
  return {
    scheme: design.id,
    parameters: displaySetup(design, setup),
    slots: meters.slot,
    offeredLoad: offered / (ports * slots),
    throughput: delivered / (ports * slots),
    throughputByInput: tallies.slice(ports).map((cells) => cells / slots),
    lossShare: lost / Math.max(1, offered),
    meanDelaySlots: delivered > 0 ? delay / delivered : null,
    referenceMeanDelaySlots: delivered > 0 ? referenceDelay / delivered : null,
    meanCells: cellSlots / (ports * slots),
    peaks: meters.peaksByGauge(),
    events: meters.countsByKind(0),
    violation: checker?.violation ?? null,
    ...(journeys && meters.slot <= MOST_JOURNEY_SLOTS && { journeys: [...journeys.values()] }),
  };
}

function follow(
  journeys: Map<string, CellJourney>,
  { slot, kind, input, output, index, detail }: SwitchEvent,
): void {
  if (slot >= MOST_JOURNEY_SLOTS) return;
  const key = `${input} ${output} ${index}`;
  const steps = { crossed: null, via: null, departed: null };
  if (kind === 'arrival') journeys.set(key, { input, output, arrived: slot, due: detail, ...steps });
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
  const prepared = prepare(name, parameters, given, MOST_TRACED_PORT_SLOTS);
  return recordTrace(prepared, () => {
    while (!prepared.isOver()) prepared.machine.run(prepared.source, 1);
  });
}
