import type { Emulation, Geometry, Tables } from '../contract/board.js';
import type { DataPlane } from '../contract/driver.js';
import { Queues } from '../contract/queues.js';
import { driversFor, withScheduling } from '../families/index.js';
import { unpackProgram } from '../protocol/program.js';
import type { CellFollower } from './cell-follower.js';

export type Program = readonly ((frame: number) => void)[];

const IDLE: Emulation = { nowUs: () => 0, seed: 1, load: 0, faults: {} };

/** Everything on the board that touches cells, from one boot to the next. */
export class SwitchFabric {
  readonly queues: Queues;
  private readonly planes: DataPlane[];

  constructor(
    geometry: Geometry,
    private readonly follower?: CellFollower,
    emulation = IDLE,
  ) {
    const queues = (this.queues = new Queues(geometry.ports, geometry.queueCells, follower?.pipeline));
    // The host decides from the fabric back to the cards. Cells go the other way, so the cards get ready first.
    this.planes = driversFor(geometry)
      .flatMap((driver) => driver.createDataPlane(withScheduling(geometry), queues, emulation) ?? [])
      .reverse();
  }

  load(bytes: Uint8Array): Program {
    const sections = unpackProgram(bytes);
    return this.planes.map((plane) => plane.load(sections));
  }

  /** Cells wait for the end of the frame in which they arrive, so the fabric serves first. */
  runFrame(frame: number, program: Program | undefined, arrivals: Float64Array | undefined): void {
    this.follower?.playOutFrame(frame);
    if (program) for (const play of program) play(frame);
    else for (const plane of this.planes) plane.playFallback(frame);
    if (!arrivals) return;
    this.queues.offer(arrivals);
    this.follower?.admitFrame(frame, arrivals);
  }

  tables(): Tables {
    return this.planes.reduce((tables, plane) => ({ ...plane.tables(), ...tables }), {});
  }
}
