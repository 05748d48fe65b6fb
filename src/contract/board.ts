import type { Switching } from './schedule.js';

// Each part of a board adds its own members to the interfaces here, in its folder, so that this file names none.

/** By part: its `shape`, and its kinds of `sections` and `tables` as in heddle.proto, in lower case and with hyphens. */
export interface Parts {}

type OfParts<Key extends string> = Extract<Parts[keyof Parts], Record<Key, string>>[Key];
export type SectionKind = OfParts<'sections'>;
export type TableKind = OfParts<'tables'> | 'queue-cells';
type Shapes = { readonly [Name in keyof Parts]?: Parts[Name]['shape'] | undefined };

/** What a board's data plane is, with a member for each part that it has. */
export interface Geometry extends Shapes {
  readonly ports: number;
  readonly frameNanoseconds: number;
  /** A slot is the time that one cell takes to cross the fabric. */
  readonly frameSlots: number;
  /** The cells that one line carries in a frame: frameSlots over the speedup. */
  readonly lineCells: number;
  /** The capacity of each input's queue for each output. */
  readonly queueCells: number;
}

/** The configuration's `control`, with a member for each part that has keys there. */
export interface ControlSettings {
  /** A report from the start of frame n is answered by the program for frame n + leadFrames. */
  readonly leadFrames: number;
  /** A board does not say how large its cells are. With this, sizes and rates are given in bytes and bits. */
  readonly cellBytes?: number | undefined;
}

/** What an emulated board is tested with. A part's own members come from `emulator` and `emulator.faults`. */
export interface Emulation {
  /** The board's clock, which stands at frame × the frame's length as a frame begins. */
  nowUs(): number;
  readonly seed: number;
  readonly load: number;
  /** Replaces the load of a supervised machine's pattern. */
  readonly machineLoad?: number | undefined;
  readonly faults: PlantedFaults;
}

export interface PlantedFaults {}

/** What a board's scheduler asks of the fabric behind it. */
export interface Scheduling {
  readonly planes: number;
  readonly reconfigSlots: number;
  readonly switching: Switching;
  /** Present if it plays a table of this many matchings round and round. */
  readonly cycleSlots?: number;
  /** Present if the fabric must carry any matching at once: what needs that. */
  readonly needsAnyMatching?: string;
}

/** A geometry as the parts' code is given it. It has no `scheduling` unless a part chooses matchings. */
export type FullGeometry = Geometry & { readonly scheduling: Scheduling | undefined };

/** One stage's part of a frame's program, packed as it crosses the wire. */
export interface Section {
  readonly kind: SectionKind;
  readonly payload: Uint8Array;
}

/** The arrays that a board reports at the start of each frame. */
export type Tables = Partial<Record<TableKind, Uint32Array>>;

/** Totals since the board booted, taken at one instant: offered = delivered + dropped + queued. */
export interface CellCounters {
  offered: bigint;
  delivered: bigint;
  dropped: bigint;
  queued: bigint;
}

export const SECTION_HEADER_BYTES = 4;

export const MAX_FRAME_SLOTS = 2 ** 31 - 1;
