import type { Switching } from './schedule.js';
import type { InterchangePart } from '../families/delay-line/part.js';
import type { Chassis } from '../families/load-balanced/racks/chassis.js';
import type { FabricKind } from '../families/multistage/router.js';
import type { WdmSwitchPart } from '../families/wdm/board/part.js';
import type { ChipPart } from '../families/wdm/chip/part.js';

/** What a board's data plane is. Each family that the board carries adds a member. */
export interface Geometry {
  readonly ports: number;
  readonly frameNanoseconds: number;
  /** A slot is the time that one cell takes to cross the fabric. */
  readonly frameSlots: number;
  /** The cells that one line carries in a frame: frameSlots over the speedup. */
  readonly lineCells: number;
  /** The capacity of each input's queue for each output. */
  readonly queueCells: number;
  readonly circuit?: CircuitFabric | undefined;
  readonly buffer?: CardBuffers | undefined;
  readonly supervised?: SupervisedPart | undefined;
  readonly chassis?: Chassis | undefined;
  readonly fabric?: RoutedFabric | undefined;
  readonly slotTable?: SlotTablePart | undefined;
  readonly quasiCircuit?: { readonly innerCells: number } | undefined;
  readonly roundTable?: RoundTablePart | undefined;
  readonly wdmSwitch?: WdmSwitchPart | undefined;
  readonly chip?: ChipPart | undefined;
  readonly interchange?: InterchangePart | undefined;
}

/** The names of the families' members that a board has. */
export function partsOf(geometry: Geometry): string[] {
  return Object.entries(geometry).flatMap(([name, member]) => (typeof member === 'object' ? name : []));
}

export function isOnlySupervised(geometry: Geometry): boolean {
  return partsOf(geometry).join() === 'supervised';
}

/** Whether the board has a part that chooses matchings for its queues. */
export function isScheduled({ circuit, slotTable, roundTable }: Geometry): boolean {
  return (circuit ?? slotTable ?? roundTable) !== undefined;
}

export interface CircuitFabric {
  readonly reconfigSlots: number;
  readonly planes: number;
  readonly switching: Switching;
  /** Configurations in a plane's table, or circuits for each input if the ports switch on their own. */
  readonly tableDepth: number;
  /** What a packet switch beside the circuits carries for each port in a frame; 0 if there is none. */
  readonly packetCells: number;
}

/** The memories of each input's line card. */
export interface CardBuffers {
  readonly blockCells: number;
  /** From the start of a DRAM read to its block being in the head cache. */
  readonly accessSlots: number;
  readonly headCells: number;
  readonly tailCells: number;
  /** Shared by all the card's queues. */
  readonly memoryCells: number;
  /** It takes a limit for each queue, and not only one for each card. */
  readonly hasLimitTable?: boolean;
}

/** A machine that decides every slot by itself. */
export interface SupervisedPart {
  readonly sramBytes: number;
  /** The most words of trace in one report. */
  readonly traceWords: number;
}

/** A size that a kind does not have is 0. For X2 and 2X, `edgePorts` and `lastPorts` are the first and last factors. */
export interface RoutedFabric {
  readonly kind: FabricKind;
  /** The settings of all its elements that a plane can hold for one frame. */
  readonly steps: number;
  readonly edgePorts: number;
  readonly lastPorts: number;
  readonly middles: number;
  readonly rows: number;
}

/** A crossbar that plays a table of matchings round and round, one in each slot. */
export interface SlotTablePart {
  readonly slots: number;
}

/** A crossbar that runs a list of matchings in each frame, all for equally long. */
export interface RoundTablePart {
  /** The most matchings in a frame. */
  readonly depth: number;
}

/** As in heddle.proto, in lower case and with hyphens. So are the tables' kinds. */
export type SectionKind =
  | 'circuit-configurations'
  | 'circuit-list'
  | 'packet-grants'
  | 'refills'
  | 'queue-limits'
  | 'limit-table'
  | 'supervision'
  | 'epoch'
  | 'drill'
  | 'policers'
  | 'switch-states'
  | 'fabric-settings'
  | 'table-patch'
  | 'test-pattern'
  | 'slot-settings'
  | 'depth-change'
  | 'route-tables'
  | 'link-drill'
  | 'round-list';

/** One stage's part of a frame's program, packed as it crosses the wire. */
export interface Section {
  readonly kind: SectionKind;
  readonly payload: Uint8Array;
}

export type TableKind =
  | 'queue-cells'
  | 'head-credits'
  | 'card-counters'
  | 'readings'
  | 'trace'
  | 'tallies'
  | 'link-counts'
  | 'slot-places'
  | 'chassis-counts'
  | 'chassis-parts'
  | 'light-counts'
  | 'rate-counts'
  | 'slot-headers'
  | 'pipeline-depth'
  | 'chip-links'
  | 'chip-rings'
  | 'route-hashes'
  | 'chip-counts'
  | 'table-hash';

/** The arrays that a board reports at the start of each frame. */
export type Tables = Partial<Record<TableKind, Uint32Array>>;

/** Totals since the board booted, taken at one instant: offered = delivered + dropped + queued. */
export interface CellCounters {
  offered: bigint;
  delivered: bigint;
  dropped: bigint;
  queued: bigint;
}
