import type { Geometry, Section, Tables } from './board.js';
import type { CircuitSettings } from './circuit/fabric.js';
import type { Description } from './description.js';
import type { Queues } from './queues.js';

export type Role = 'planned' | 'tabled' | 'supervised' | 'sizing';

export interface CatalogueEntry extends Description {
  readonly roles: readonly Role[];
  /** A shell line that runs in the checkout. */
  readonly example: string;
  /** Answers a problem read from YAML or JSON with plain data. Validates it first. */
  solve(problem: unknown): unknown;
}

/** The `control` part of the configuration that belongs to the families. */
export interface FamilySettings {
  readonly circuit: CircuitSettings;
}

/** What the loop can offer a stage. */
export interface LoopLimits {
  /** A report from the start of frame n is answered by the program for frame n + leadFrames. */
  readonly leadFrames: number;
  /** The most that this stage's sections may take, headers included. */
  readonly programBytes: number;
  /** Says what the link or the bank would have to be to carry more. */
  remedyFor(programBytes: number): string;
}

export interface StageInput {
  /** The frame to decide. */
  readonly frame: number;
  readonly tables: Tables;
  /** The frames, from the report's own on, whose programs have run or still can. */
  readonly pipeline: readonly number[];
  /** What earlier stages decided for this frame, already checked. */
  readonly earlier: readonly Section[];
}

export interface Decision {
  readonly sections: Section[];
  /** Why the family's guarantee does not hold in this frame, if it does not. */
  readonly lapse?: string | undefined;
  /** Goes out in `stats`, so the names must be unique among families. */
  readonly figures: Record<string, number | string>;
}

/** One family's step in the frame loop. */
export interface Stage {
  /** The most bytes that its sections ever take. */
  readonly worstProgramBytes: number;
  /** What it settled on at start-up, for `info`. */
  readonly terms: Record<string, number | string | null>;
  decide(input: StageInput): Decision;
  /** Judges the last decision by its packed bytes. Returns what is wrong with it. */
  check(decision: Decision, input: StageInput): string[];
  /** The last checked decision as plain data, for the dashboard. */
  view(): unknown;
}

/** One family's part of the emulated board. */
export interface DataPlane {
  /** Unpacks and vets this family's sections, or throws an InputError. The result plays the frame. */
  load(sections: readonly Section[]): (queues: Queues) => void;
  playFallback(queues: Queues, frame: number): void;
}

export interface Family {
  readonly name: string;
  readonly catalogue: readonly CatalogueEntry[];
  /** The values that such a board reports in each frame for this family. */
  reportValues(geometry: Geometry): number;
  /** Undefined if the board does not carry this family. Throws an UnmetError if it cannot sustain it. */
  createStage(geometry: Geometry, settings: FamilySettings, limits: LoopLimits): Stage | undefined;
  createDataPlane(geometry: Geometry): DataPlane | undefined;
}

export const SECTION_HEADER_BYTES = 4;
