import type { ControlSettings, Emulation, FullGeometry, Section, Tables } from './board.js';
import type { LoopLimits, ReadShape, RoutingShape } from './limits.js';
import { Queues } from './queues.js';
import type { Stage } from './stage.js';

/** A stage's counterpart on the emulated board. */
export interface DataPlane {
  /** Unpacks and vets its sections, or throws an InputError. The result plays the frame. */
  load(sections: readonly Section[]): (frame: number) => void;
  playFallback(frame: number): void;
  /** What it reports as a frame begins. */
  tables(): Tables;
}

export interface TableSize {
  readonly values: number;
  readonly largest: number;
}

/** Makes a stage for the host, and its data plane for the emulator. `info` and saved state go by its name. */
export interface Driver {
  readonly name: string;
  /** It works on the grants of whichever family schedules the board, so it runs after them all. */
  readonly followsSchedulers?: boolean;
  /** The largest tables that such a board reports for it. */
  reportedTables(board: FullGeometry): TableSize[];
  readShape?(board: FullGeometry, settings: ControlSettings): ReadShape | undefined;
  routingShape?(board: FullGeometry): RoutingShape | undefined;
  /** Undefined if the board has no such part. Throws an UnmetError if it cannot sustain it. */
  createStage(board: FullGeometry, settings: ControlSettings, limits: LoopLimits): Stage | undefined;
  createDataPlane(board: FullGeometry, queues: Queues, emulation: Emulation): DataPlane | undefined;
}

/** The order in which their stages run. */
export function inRunningOrder(drivers: readonly Driver[]): Driver[] {
  return [
    ...drivers.filter((driver) => !driver.followsSchedulers),
    ...drivers.filter((driver) => driver.followsSchedulers),
  ];
}

/** A table of any 32-bit values. */
export function anyWords(values: number): TableSize {
  return { values, largest: 2 ** 32 - 1 };
}
