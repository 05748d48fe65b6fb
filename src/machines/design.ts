import { isCalled, type Description } from '../contract/catalogue.js';
import { InputError, quote } from '../kernels/errors.js';
import type { Machine } from './machine.js';
import type { Fault, Vocabulary } from './meters.js';
import type { Violation } from './replay.js';
import type { Configurable, GivenParameters, Setup } from './setup.js';

/** A kind of machine, as the supervisor sees it. */
export interface MachineDesign extends Description, Configurable, Vocabulary {
  /** What it is, in a word. Figures and alarms are named after it, as in `bufferSlots` and `buffer-failure`. */
  readonly noun: string;
  /**
   * A switch has a parameter `ports`, and its throughput is watched. Its tallies must be the cells offered for
   * each output, and then the cells delivered from each input.
   */
  readonly isSwitch: boolean;
  /** The faults that it can be made to commit. */
  readonly faults: readonly string[];
  /** Test traffic. Must include `random`: seeded, near full load, and fit to run for ever. */
  readonly patterns: readonly string[];
  /** Small parameters that show it at work. */
  readonly sample: Readonly<Record<string, number | string>>;
  /** The memory that it needs in all, for comparing with a board's. */
  sramBytes(setup: Setup): number;
  /** The inputs that each slot serves, if they are not its `ports`. The emulator slows a machine by them. */
  inputs?(setup: Setup): number;
  start(setup: Setup, fault?: Fault): Machine;
  /** Present in a switch: a run on one of the `LINE_PATTERNS`, which gives every design the same cells. */
  readonly study?: (parameters: GivenParameters, options: StudyOptions) => StudyRun;
  /** What to do when a switch carries much less than an admissible load. Without it, no alarm is raised. */
  lockUpRemedy?(setup: Setup): string;
}

export function findDesign<Design extends Description>(designs: readonly Design[], name: string): Design {
  const found = designs.find((design) => isCalled(design, name));
  if (found) return found;
  throw new InputError(`unknown design ${quote(name)}; there are ${designs.map(({ id }) => id).join(', ')}`);
}

export type StudyOptions = Record<'load' | 'seed' | 'slots', number> & {
  pattern: string;
  warmUpSlots?: number;
  check?: boolean;
};

export type StudyRun = Record<'offeredLoad' | 'throughput', number> & {
  meanDelaySlots: number | null;
  violation: Violation | null;
};
