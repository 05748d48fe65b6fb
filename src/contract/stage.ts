import { UnmetError } from '../kernels/errors.js';
import type { Section, Tables } from './board.js';
import type { Command } from './command.js';
import type { PortTally, QueueLedger } from './queue-ledger.js';
import type { Plane } from './schedule.js';

/** What a board's line cards ask of its schedules. */
export interface ReadShape {
  /** Each circuit is lit for this long before its first cell can be read. */
  readonly leadInSlots: number;
  /** Circuits last a whole number of these. */
  readonly unitCells: number;
  /** The most that the cards' memory and limits let one queue hold. */
  readonly queueCells?: number | undefined;
}

/** Leaves of a matching the connections that a fabric carries at once, favouring the inputs of most `weight`. */
export type Narrow = (outputs: Int32Array, weight: Float64Array) => void;

/** What a routed fabric asks of a board's schedules. */
export interface RoutingShape {
  /** The most matchings that a plane holds for one frame. */
  readonly steps: number;
  /** Present unless it carries any matching at once. */
  readonly narrow?: Narrow | undefined;
}

/** What the loop can offer a stage. */
export interface LoopLimits {
  /** A report from the start of frame n is answered by the program for frame n + leadFrames. */
  readonly leadFrames: number;
  /** The most that this stage's sections may take, headers included. */
  readonly programBytes: number;
  /** Says what the link or the bank would have to be to carry more. */
  remedyFor(programBytes: number): string;
  readonly reads?: ReadShape | undefined;
  readonly routing?: RoutingShape | undefined;
  /** Known if the configuration describes the board. */
  readonly cellBytes?: number | undefined;
  /** For a stage that reports how long its steps take. Absent in virtual time. Nothing may be decided by it. */
  readonly nowUs?: (() => number) | undefined;
  readonly openPlanner?: OpenPlanner;
}

/** Starts a user's planner where it can be stopped. If it fails or is late, this and `plan` throw an UnmetError. */
export type OpenPlanner = (
  path: string,
  options: object,
  timeoutMs: number,
) => { plan(demand: Float64Array): unknown; close(): void };

/** Gives back `bytes`, which include the sections' headers, or refuses the board and says what would fit. */
export function requireRoom(what: string, bytes: number, limits: LoopLimits): number {
  if (bytes <= limits.programBytes) return bytes;
  throw new UnmetError(`there is no room for ${what}; this would fit: ${limits.remedyFor(bytes)}`);
}

/** A number of cells as the configuration would give it, rounded up to three digits. */
export function sizeText(cells: number, { cellBytes }: Pick<LoopLimits, 'cellBytes'>): string {
  if (cellBytes === undefined) return `${cells} cells`;
  const bytes = cells * cellBytes;
  if (bytes % 1024 === 0 && bytes < 1e6) return `${bytes / 1024}KiB`;
  const digits = String(bytes).length;
  const grain = 10 ** Math.max(0, digits - 3);
  const thousands = Math.min(3, Math.floor((digits - 1) / 3));
  return `${(Math.ceil(bytes / grain) * grain) / 1000 ** thousands}${['B', 'kB', 'MB', 'GB'][thousands]}`;
}

export interface StageInput {
  /** The frame to decide. */
  readonly frame: number;
  /** The frame of the tables: `leadFrames` earlier, unless the stage can reuse reports. */
  readonly reportFrame?: number | undefined;
  readonly tables: Tables;
  /** The frames, from the report's own on, whose programs have run or still can. */
  readonly pipeline: readonly number[];
  /** How long the last decision took, over the length of a frame. */
  readonly lastPlanShare?: number | undefined;
  /** The same for the last push that the board accepted. */
  readonly lastPushShare?: number | undefined;
  /** What earlier stages decided for this frame, already checked. */
  readonly earlier: readonly Section[];
  readonly grants?: Grants | undefined;
}

/** A scheduler's result, for the stages after it. */
export interface Grants {
  readonly planes: readonly Plane[];
  /** Present if the planes repeat through the frame with this period. */
  readonly cycleSlots?: number;
  /** The scheduler's account of the queues, this frame's grants included. */
  readonly ledger?: QueueLedger;
  /** For a fabric to say, row by row, for how many slots it joins each pair when that is less than was granted. */
  cutTo?(joinedSlots: Float64Array): void;
}

export interface Alarm {
  readonly id: string;
  readonly message: string;
}

export interface Decision {
  readonly sections: Section[];
  /** Why the family's guarantee does not hold in this frame, if it does not. */
  readonly lapse?: string | undefined;
  /** No guarantee was promised, so a lapse is counted but raises no alarm. */
  readonly isBestEffort?: boolean;
  /** What each port has carried, if the stage follows the queues. */
  readonly tally?: PortTally;
  /** Goes out in `stats`, so the names must be unique among families. */
  readonly figures: Record<string, number | string>;
  readonly grants?: Grants;
  /** Each stays raised for as long as decisions go on listing it. */
  readonly alarms?: readonly Alarm[];
  /** What this report newly shows the board to have done wrong. */
  readonly boardFaults?: readonly string[];
  /** This report has changed what `save` or `terms` give. Say so seldom: it is written to the disk. */
  readonly changedState?: boolean;
}

/** One part's step in the frame loop. */
export interface Stage {
  /** The most bytes that its sections ever take. */
  readonly worstProgramBytes: number;
  /** What it has settled on, for `info`. Read again after each command. */
  readonly info: Record<string, number | string | boolean | null>;
  /** Whether one report may be used for several frames, to make up for lost ones. */
  readonly canReuseReports?: boolean;
  decide(input: StageInput): Decision;
  /** Judges the last decision by its packed bytes. Returns what is wrong with it. */
  check(decision: Decision, input: StageInput): string[];
  /** The last checked decision as plain data, for the dashboard. */
  view(): unknown;
  /** Each runs between two decisions. Names must be unique among the stages of one board. */
  readonly commands?: readonly Command[];
  /** What must outlive this stage, as JSON data with a `version` of its own. Called after each change. */
  save?(): unknown;
  /** Takes what `save` gave, in any release, before the first decision. Throws if it does not suit the board. */
  restore?(saved: unknown): void;
  /** It will not be used again. */
  close?(): void;
}
