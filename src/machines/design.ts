// What a family provides for a machine that decides every slot by itself, on a board or as the host's model of one.
import type { Description } from '../contract/description.js';
import type { State } from './state.js';
import type { TraceWindow } from '../contract/trace.js';
import type { Fault, MeterFace } from './meters.js';
import type { Configurable, Setup } from './setup.js';

/** Steps the machine for that many slots more. */
export type Player = (slots: number) => void;

/** Since a machine was started. It holds the rest of what it was offered. */
export type CellCounts = Record<'offered' | 'delivered' | 'dropped', number>;

export interface SlotRun {
  readonly state: State;
  readonly meters: MeterFace;
  /** Plays one of the system's `patterns`, or nothing if the name is empty. A `load` replaces the pattern's own. */
  pattern(name: string, seed: number, load?: number): Player;
  /** Absent if its patterns are tests of a memory, and not traffic. */
  cellCounts?(): CellCounts;
}

export interface Violation {
  readonly slot: number;
  readonly message: string;
}

export interface Replay {
  /** The first slot in which the trace departs from the model. */
  readonly difference: Violation | undefined;
  /** What the checker, which shares no code with the model, finds first. */
  readonly violation: Violation | undefined;
  /** The model's state after the last slot. */
  readonly endState: Int32Array;
  /** What the window shows of the traffic. Both are published until the next window replaces them. */
  readonly figures?: Readonly<Record<string, number>>;
  readonly alarms?: readonly { readonly id: string; readonly message: string }[];
}

export interface SlotSystem extends Description, Configurable {
  /** What it is, in a word. Figures and alarms are named after it, as in `bufferSlots` and `buffer-failure`. */
  readonly noun: string;
  /**
   * A switch has a parameter `ports`, and its throughput is watched. Its tallies must be the cells offered for
   * each output, and then the cells delivered from each input.
   */
  readonly isSwitch: boolean;
  /** At most 16. */
  readonly gauges: readonly string[];
  /** A kind's place here is its number on the wire, so new kinds go at the end. */
  readonly eventKinds: readonly string[];
  /** The kinds by which the machine reports that it broke its promise. */
  readonly failureKinds: readonly string[];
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
  start(setup: Setup, fault?: Fault): SlotRun;
  /** `replayOn` does most of this. */
  replay(setup: Setup, window: TraceWindow): Replay;
  /** What to do when a switch carries much less than an admissible load. Without it, no alarm is raised. */
  lockUpRemedy?(setup: Setup): string;
}
