// What the families share when a user runs a machine from the library or the catalogue.
import { z } from 'zod';
import { hasKey, type Entry, type Role } from '../contract/catalogue.js';
import { parseProblem } from '../contract/problem.js';
import type { Trace } from '../contract/trace.js';
import { InputError } from '../kernels/errors.js';
import type { MachineDesign } from './design.js';
import { CELL_FAULTS } from './meters.js';
import type { Violation } from './replay.js';
import type { GivenParameters } from './setup.js';
import { verifySlotTrace } from './traces.js';

export interface SwitchOptions {
  /** Default `random`, unless the traffic is given in another way. */
  pattern?: string | undefined;
  /** The chance that an input is busy. Default 0.9, and 1 for `saturated` and `one-flow`. */
  load?: number | undefined;
  rates?: readonly (readonly number[])[] | undefined;
  /** Plays the listed arrivals round and round. */
  repeat?: boolean | undefined;
  /** Default 10,000, or as many as listed arrivals need. */
  slots?: number | undefined;
  /** Rates and means leave out this many of the first slots. */
  warmUpSlots?: number | undefined;
  seed?: number | undefined;
  /** False leaves out the independent checker, which takes most of the time. */
  check?: boolean | undefined;
  fault?: { kind: (typeof CELL_FAULTS)[number]; slot: number } | undefined;
}

export const SWITCH_OPTIONS = z.strictObject({
  pattern: z.string().optional(),
  load: z.number().min(0).max(1).optional(),
  rates: z.array(z.array(z.number().min(0).max(1))).optional(),
  repeat: z.boolean().optional(),
  slots: z.int().min(1).optional(),
  warmUpSlots: z.int().min(0).optional(),
  seed: z.uint32().optional(),
  check: z.boolean().optional(),
  fault: z.strictObject({ kind: z.enum(CELL_FAULTS), slot: z.int().min(0) }).optional(),
});

export interface SwitchFigures {
  /** The design's id. */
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
  peaks: Record<string, number>;
  /** By kind. */
  events: Record<string, number>;
  /** What the independent checker found first. */
  violation: Violation | null;
}

export const MOST_PORT_SLOTS = 2 ** 28;

/** Refuses a run that is too long, or that has traffic of two kinds. */
export function requireRunnableOptions(
  options: SwitchOptions & { arrivals?: unknown },
  slots: number,
  mostSlots: number,
): void {
  const { pattern, load, rates, arrivals, warmUpSlots = 0 } = options;
  if ([pattern ?? load, rates, arrivals].filter((each) => each !== undefined).length > 1)
    throw new InputError('give only one of a pattern with its load, rates and arrivals');
  if (slots > mostSlots) throw new InputError(`a run of this many ports can have ${mostSlots} slots at most`);
  if (warmUpSlots >= slots) throw new InputError(`warmUpSlots must be below the run's ${slots} slots`);
}

/** A family's two ways to run a design by its id, and the keys of their options. */
export interface Runs {
  readonly options: z.ZodObject;
  run(id: string, parameters: GivenParameters, options: never): unknown;
  trace(id: string, parameters: GivenParameters, options: never): Trace;
}

/** A design's problem is its parameters, beside the options that say what to do with it. */
export function entryOf(design: MachineDesign, runs: Runs, roles: readonly Role[] = ['supervised']): Entry {
  return {
    ...design,
    roles,
    verify: (trace) => verifySlotTrace(design, trace),
    solve(problem) {
      const { trace, ...rest } = parseProblem(z.looseObject({ trace: z.boolean().optional() }), problem);
      const part = (isOption: boolean): GivenParameters =>
        Object.fromEntries(
          Object.entries(rest).filter(([key]) => hasKey(runs.options.shape, key) === isOption),
        );
      return runs[trace ? 'trace' : 'run'](design.id, part(false), part(true) as never);
    },
  };
}
