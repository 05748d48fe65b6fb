import type { Section, Tables } from './board.js';
import type { Command } from './command.js';
import type { PortTally, QueueLedger } from './queue-ledger.js';
import type { Plane } from './schedule.js';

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

/** What a family says of its stages' figures before their code is loaded. */
export interface FigureKinds {
  /** Those that only grow, until the board or the stage starts again. /metrics types them as counters. */
  readonly counters?: readonly string[];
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
