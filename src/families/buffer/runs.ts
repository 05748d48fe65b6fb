import type { Trace } from '../../contract/trace.js';
import { InputError, requireInteger } from '../../kernels/errors.js';
import type { Violation } from '../../machines/replay.js';
import { displaySetup, type GivenParameters } from '../../machines/setup.js';
import { recordTrace, type Experiment } from '../../machines/traces.js';
import type { BufferDesign, SearchResult, SizeBound } from './design.js';
import { BufferMachine, MAX_SLOTS, type Source } from './machine.js';
import type { BufferFailure, BufferFault } from './meters.js';
import { configurable, resolveParameters } from './parameters.js';

/** One item a slot: a queue, [queue, units], or null for an idle slot. */
export type BySlot = readonly (number | readonly [number, number] | null)[];

export interface BufferRunOptions {
  /** Default `random`, unless arrivals or requests are listed. */
  pattern?: string | undefined;
  arrivals?: BySlot | undefined;
  requests?: BySlot | undefined;
  /** Default: as many as the pattern's worst case or the lists need, else 10,000. */
  slots?: number | undefined;
  seed?: number | undefined;
  fault?: BufferFault | undefined;
}

export interface BufferRun {
  design: string;
  parameters: Record<string, number | string>;
  slots: number;
  bounds: SizeBound[];
  peaks: Record<string, number>;
  /** By kind, leaving out those that did not occur. */
  events: Record<string, number>;
  /** What the buffer itself reported first, and what the independent checker found first. */
  firstFailure: BufferFailure | null;
  violation: Violation | null;
}

function prepareRun(
  design: BufferDesign,
  given: GivenParameters,
  options: BufferRunOptions,
): Experiment<BufferMachine> {
  const { arrivals = [], requests = [], pattern = 'random', seed, fault } = options;
  const parameters = resolveParameters(design, given);
  if (pattern === '') throw new InputError('the pattern needs a name');
  const isListed = (options.arrivals ?? options.requests) !== undefined;
  if (isListed && options.pattern !== undefined) throw new InputError('give a pattern or lists, not both');
  const natural = isListed
    ? Math.max(arrivals.length, requests.length) + design.rules(parameters).mostLatencySlots + 1
    : design.worstCases(parameters).find((worst) => worst.pattern === pattern)?.slots;
  const slots = requireInteger(
    'slots',
    options.slots ?? (Number.isFinite(natural) ? natural : 10_000),
    1,
    MAX_SLOTS,
  );
  const machine = new BufferMachine(design, parameters, fault);
  const source = isListed ? fromLists(arrivals, requests) : machine.pattern(pattern, seed);
  return { design: configurable(design), setup: { parameters, table: [] }, machine, source, slots };
}

export function runDesign(
  design: BufferDesign,
  given: GivenParameters,
  options: BufferRunOptions,
): BufferRun {
  const { setup, machine, source, slots } = prepareRun(design, given, options);
  const violation = machine.runChecked(source, slots);
  return {
    design: design.id,
    parameters: displaySetup(configurable(design), setup),
    slots,
    bounds: design.bounds(setup.parameters),
    peaks: machine.meters.peaksByGauge(),
    events: machine.meters.countsByKind(),
    firstFailure: machine.meters.firstFailure ?? null,
    violation: violation ?? null,
  };
}

export function traceDesign(design: BufferDesign, given: GivenParameters, options: BufferRunOptions): Trace {
  return recordTrace(prepareRun(design, given, options));
}

export function searchDesign(design: BufferDesign, given: GivenParameters): SearchResult {
  if (!design.search) throw new InputError(`${design.id} has no state search`);
  return design.search(resolveParameters(design, given));
}

export function fromLists(arrivals: BySlot, requests: BySlot): Source {
  const itemOf = (list: BySlot, slot: number): readonly [number, number] => {
    const item = list.at(slot) ?? -1;
    return typeof item === 'number' ? [item, 1] : item;
  };
  return (slot, stimulus) => {
    [stimulus.arrival, stimulus.arrivalUnits] = itemOf(arrivals, slot);
    [stimulus.request, stimulus.requestUnits] = itemOf(requests, slot);
  };
}
