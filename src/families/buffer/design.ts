import type { Description } from '../../contract/catalogue.js';
import type { Random } from '../../kernels/random.js';
import { count, type Bound, type Parameters, type ParameterSpec } from '../../machines/setup.js';
import type { TraceRules } from './checker.js';
import type { BufferMeters } from './meters.js';
import type { FaultKind } from './part.js';

/** What a buffer is given in one slot. A queue of -1 means nothing. */
export interface Stimulus {
  arrival: number;
  arrivalUnits: number;
  request: number;
  requestUnits: number;
}

export interface BufferLogic {
  /**
   * One slot, with no allocation. The machine has checked that the queues exist, and has logged the stimulus.
   * A stimulus that the design cannot take, such as a request for data that never arrived, is an InputError.
   */
  step(stimulus: Readonly<Stimulus>): void;
  /** The units in each SRAM now, counted as a trace's events count them. */
  occupancy(): { tailUnits: number; headUnits: number };
}

/** Fills in each slot's stimulus, which starts idle with both units 1. An adversary may look at the machine. */
export type Pattern<Logic> = (
  parameters: Parameters,
  logic: Logic,
  random: Random,
) => (slot: number, stimulus: Stimulus) => void;

/** Each of a buffer's bounds is on a size. */
export type SizeBound = Bound & { readonly parameter: string };

/** Within `slots`, the pattern takes `gauge` to exactly `peak`. It passes with `parameter` at `peak`, and fails one below. */
export interface WorstCase {
  readonly pattern: string;
  readonly slots: number;
  readonly parameter: string;
  /** Absent where the parameter is not a memory, such as a lookahead. */
  readonly gauge?: string;
  readonly peak: number;
}

export interface SearchResult {
  readonly states: number;
  /** The true worst case of each gauge searched, with the stimuli that reach it in the design's own machine. */
  readonly worst: { readonly gauge: string; readonly peak: number; readonly witness: Stimulus[] }[];
}

/** A buffer that runs slot by slot, on a board or as the host's model of one. */
export interface BufferDesign<Logic extends BufferLogic = BufferLogic> extends Description {
  /** `queues` comes first. Their order is their order on the wire, so new ones go at the end. */
  readonly parameters: readonly ParameterSpec[];
  readonly gauges: readonly string[];
  /** The faults that its machine can be made to commit. */
  readonly faults: readonly FaultKind[];
  /** Small parameters that show it at work. */
  readonly sample: Readonly<Record<string, number | string>>;
  /** Must include `random`: seeded, near full load, and fit to run for ever. */
  readonly patterns: Readonly<Record<string, Pattern<Logic>>>;
  /** Throws an InputError that names the parameter if, each in range, they do not go together. */
  validate?(parameters: Parameters): void;
  bounds(parameters: Parameters): SizeBound[];
  worstCases(parameters: Parameters): WorstCase[];
  rules(parameters: Parameters): TraceRules;
  /** The SRAM that it needs in all, for comparing with a board's. */
  sramBytes(parameters: Parameters): number;
  create(parameters: Parameters, meters: BufferMeters): Logic;
  /** Searches every reachable state, for tiny sizes. */
  search?(parameters: Parameters): SearchResult;
}

/** Lets designs with different machines share a list. A design's patterns only ever meet its own machine. */
export function defineDesign<Logic extends BufferLogic>(design: BufferDesign<Logic>): BufferDesign {
  return design as unknown as BufferDesign;
}

export const QUEUES = count('queues', 'Q, the queues or flows', 1, 2 ** 20);
