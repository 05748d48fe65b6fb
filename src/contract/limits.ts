// What the loop and the board's other parts allow a stage.
import { UnmetError } from '../kernels/errors.js';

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
