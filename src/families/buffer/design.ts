import type { Random } from '../../kernels/random.js';
import type { Description } from '../../contract/description.js';
import type { TraceRules } from './checker.js';
import type { FaultKind, Instruments } from './instruments.js';

/** Whole numbers by name. A choice is the index of its word. */
export type Parameters = Readonly<Record<string, number>>;

export interface ParameterSpec {
  /** With its unit, such as `blockBytes`. */
  readonly name: string;
  readonly meaning: string;
  readonly least: number;
  readonly most: number;
  /** Users write one of these words; `least` and `most` are then 0 and the last index. */
  readonly choices?: readonly string[];
  /** Given the parameters listed before it. Absent if the parameter is required. A size defaults to its bound. */
  readonly byDefault?: (earlier: Parameters) => number;
}

/** What a buffer is given in one slot. A queue of -1 means nothing. */
export interface Stimulus {
  arrival: number;
  arrivalUnits: number;
  request: number;
  requestUnits: number;
}

export interface BufferMachine {
  /**
   * One slot, with no allocation. The runner has checked that the queues exist, and has logged the stimulus.
   * A stimulus that the design cannot take, such as a request for data that never arrived, is an InputError.
   */
  step(stimulus: Readonly<Stimulus>): void;
  /** The units in each SRAM now, counted as a trace's events count them. */
  occupancy(): { tailUnits: number; headUnits: number };
}

/** Fills in each slot's stimulus, which starts idle with both units 1. An adversary may look at the machine. */
export type Pattern<Machine> = (
  parameters: Parameters,
  machine: Machine,
  random: Random,
) => (slot: number, stimulus: Stimulus) => void;

export interface Bound {
  /** The size that must be at least `safe`. */
  readonly parameter: string;
  readonly safe: number;
  /** The high-water mark that never passes `safe`, if there is one. */
  readonly gauge?: string;
  /** False if only simulation backs it. */
  readonly isProven: boolean;
}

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
export interface BufferDesign<Machine extends BufferMachine = BufferMachine> extends Description {
  /** `queues` comes first. Their order is their order on the wire, so new ones go at the end. */
  readonly parameters: readonly ParameterSpec[];
  readonly gauges: readonly string[];
  /** The faults that its machine can be made to commit. */
  readonly faults: readonly FaultKind[];
  /** Small parameters that show it at work. */
  readonly sample: Readonly<Record<string, number | string>>;
  /** Must include `random`: seeded, near full load, and fit to run for ever. */
  readonly patterns: Readonly<Record<string, Pattern<Machine>>>;
  /** Throws an InputError that names the parameter if, each in range, they do not go together. */
  validate?(parameters: Parameters): void;
  bounds(parameters: Parameters): Bound[];
  worstCases(parameters: Parameters): WorstCase[];
  rules(parameters: Parameters): TraceRules;
  /** The SRAM that it needs in all, for comparing with a board's. */
  sramBytes(parameters: Parameters): number;
  create(parameters: Parameters, instruments: Instruments): Machine;
  /** Searches every reachable state, for tiny sizes. */
  search?(parameters: Parameters): SearchResult;
}

/** Lets designs with different machines share a list. A design's patterns only ever meet its own machine. */
export function defineDesign<Machine extends BufferMachine>(design: BufferDesign<Machine>): BufferDesign {
  return design as unknown as BufferDesign;
}

export const QUEUES: ParameterSpec = {
  name: 'queues',
  meaning: 'Q, the queues or flows',
  least: 1,
  most: 2 ** 20,
};
