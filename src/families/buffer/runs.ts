import { InputError, requireInteger } from '../../kernels/errors.js';
import type { Violation } from './checker.js';
import type { Bound, BufferDesign, SearchResult } from './design.js';
import { EVENT_KINDS } from './events.js';
import type { Failure, Fault } from './instruments.js';
import { displayParameters, resolveParameters, type GivenParameters } from './parameters.js';
import { MAX_SLOTS, Runner, type Source } from './machine.js';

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
  fault?: Fault | undefined;
}

export interface BufferRun {
  design: string;
  parameters: Record<string, number | string>;
  slots: number;
  bounds: Bound[];
  peaks: Record<string, number>;
  /** By kind, leaving out those that did not occur. */
  events: Record<string, number>;
  /** What the buffer itself reported first, and what the independent checker found first. */
  firstFailure: Failure | null;
  violation: Violation | null;
}

export function prepareRun(
  design: BufferDesign,
  given: GivenParameters,
  options: BufferRunOptions,
): { runner: Runner; source: Source; slots: number } {
  const { arrivals = [], requests = [], pattern = 'random', seed, fault } = options;
  const parameters = resolveParameters(design, given);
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
  const runner = new Runner(design, parameters, fault);
  return { runner, slots, source: isListed ? fromLists(arrivals, requests) : runner.pattern(pattern, seed) };
}

export function runDesign(
  design: BufferDesign,
  given: GivenParameters,
  options: BufferRunOptions,
): BufferRun {
  const { runner, source, slots } = prepareRun(design, given, options);
  const { parameters } = runner;
  const violation = runner.runChecked(source, slots);
  const { counts, firstFailure } = runner.instruments;
  return {
    design: design.id,
    parameters: displayParameters(design, parameters),
    slots,
    bounds: design.bounds(parameters),
    peaks: runner.peaks(),
    events: Object.fromEntries(
      EVENT_KINDS.map((kind, index) => [kind, counts[index]] as const).filter(([, count]) => count > 0),
    ),
    firstFailure: firstFailure ?? null,
    violation: violation ?? null,
  };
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
