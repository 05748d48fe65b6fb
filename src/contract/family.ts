import { UnmetError } from '../kernels/errors.js';
import type { Geometry, Section, Tables } from './board.js';
import type { Fault } from '../families/buffer/instruments.js';
import type { BufferSettings } from '../families/buffer/part.js';
import type { CircuitSettings } from '../families/circuit/part.js';
import type { Plane } from './schedule.js';
import type { Command } from './command.js';
import type { ReservationSettings } from '../families/crossbar/part.js';
import type { InterchangeSettings } from '../families/delay-line/part.js';
import type { Description } from './description.js';
import type { PartEvent } from '../families/load-balanced/racks/chassis.js';
import type { ChassisSettings } from '../families/load-balanced/racks/epoch-planner.js';
import type { FabricSettings } from '../families/multistage/part.js';
import type { QuasiCircuitSettings } from '../families/quasi-circuit/part.js';
import type { PortTally, QueueLedger } from './queue-ledger.js';
import type { Queues } from './queues.js';
import type { Fault as MachineFault } from '../machines/meters.js';
import type { SupervisedSettings } from '../machines/supervision/orders.js';
import type { Trace, TraceVerdict } from './trace.js';
import type { FairFrameSettings } from '../families/tree/part.js';
import type { WdmSettings } from '../families/wdm/board/part.js';
import type { ChipBench, ChipSettings } from '../families/wdm/chip/part.js';

export type Role = 'planned' | 'tabled' | 'supervised' | 'sizing';

export interface CatalogueEntry extends Description {
  readonly roles: readonly Role[];
  /** A shell line that runs in the checkout. */
  readonly example: string;
  /** Answers a problem read from YAML or JSON with plain data. Validates it first. */
  solve(problem: unknown): unknown;
  /** Present if the system leaves traces. */
  verify?(trace: Trace): TraceVerdict;
}

/** The `control` part of the configuration that belongs to the families. */
export interface FamilySettings {
  readonly circuit: CircuitSettings;
  readonly buffer: BufferSettings;
  readonly supervised?: SupervisedSettings | undefined;
  readonly chassis?: ChassisSettings | undefined;
  readonly fabric?: FabricSettings | undefined;
  readonly reservations?: ReservationSettings | undefined;
  readonly quasiCircuit?: QuasiCircuitSettings | undefined;
  readonly interchange?: InterchangeSettings | undefined;
  readonly fairFrame?: FairFrameSettings | undefined;
  readonly wdm?: WdmSettings | undefined;
  readonly chip?: ChipSettings | undefined;
}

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
}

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

/** One family's step in the frame loop. */
export interface Stage {
  /** The most bytes that its sections ever take. */
  readonly worstProgramBytes: number;
  /** What it has settled on, for `info`. Read again after each command. */
  readonly terms: Record<string, number | string | boolean | null>;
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
}

/** One duty's part of the emulated board. */
export interface DataPlane {
  /** Unpacks and vets its sections, or throws an InputError. The result plays the frame. */
  load(sections: readonly Section[]): (frame: number) => void;
  playFallback(frame: number): void;
  /** What it reports as a frame begins. */
  tables(): Tables;
}

/** What an emulated board is tested with, for data planes that make their own traffic or break. */
export interface Bench {
  /** The board's clock, which stands at frame × the frame's length as a frame begins. */
  nowUs(): number;
  readonly seed: number;
  readonly load: number;
  /** Replaces the load of a supervised machine's pattern. */
  readonly machineLoad?: number | undefined;
  readonly machineFaults: readonly MachineFault[];
  readonly chassisEvents: readonly PartEvent[];
  readonly chip?: ChipBench | undefined;
}

export interface TableSize {
  readonly values: number;
  readonly largest: number;
}

/** Something that a family does in every frame: a stage on the host, and its counterpart on the board. */
export interface Duty {
  readonly name: string;
  /** It works on the grants of whichever family schedules the board, so it runs after them all. */
  readonly followsSchedulers?: boolean;
  /** The largest tables that such a board reports for it. */
  reportedTables(geometry: Geometry): TableSize[];
  readShape?(geometry: Geometry, settings: FamilySettings): ReadShape | undefined;
  routingShape?(geometry: Geometry): RoutingShape | undefined;
  /** Undefined if the board has no such part. Throws an UnmetError if it cannot sustain it. */
  createStage(geometry: Geometry, settings: FamilySettings, limits: LoopLimits): Stage | undefined;
  createDataPlane(
    geometry: Geometry,
    queues: Queues,
    fault: Fault | undefined,
    bench: Bench,
  ): DataPlane | undefined;
}

/** The order in which their stages run. */
export function inRunningOrder(duties: readonly Duty[]): Duty[] {
  return [
    ...duties.filter((duty) => !duty.followsSchedulers),
    ...duties.filter((duty) => duty.followsSchedulers),
  ];
}

export interface Family {
  readonly name: string;
  readonly catalogue: readonly CatalogueEntry[];
  readonly duties: readonly Duty[];
}

export const SECTION_HEADER_BYTES = 4;
