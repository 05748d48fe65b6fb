import type { Geometry } from '../systems/board.js';
import { FAMILIES } from '../systems/catalogue.js';
import type { DataPlane } from '../systems/family.js';
import { Queues } from '../systems/queues.js';
import { unpackProgram } from '../protocol/program.js';
import type { CellFollower } from './cell-follower.js';

export type Program = readonly ((queues: Queues) => void)[];

/** Everything on the board that touches cells, from one boot to the next. */
export class SwitchFabric {
  readonly queues: Queues;
  private readonly planes: DataPlane[];

  constructor(
    geometry: Geometry,
    private readonly follower?: CellFollower,
  ) {
    this.queues = new Queues(geometry.ports, geometry.queueCells, follower?.pipeline);
    this.planes = FAMILIES.flatMap((family) => family.createDataPlane(geometry) ?? []);
  }

  load(bytes: Uint8Array): Program {
    const sections = unpackProgram(bytes);
    return this.planes.map((plane) => plane.load(sections));
  }

  /** Cells wait for the end of the frame in which they arrive, so the fabric serves first. */
  runFrame(frame: number, program: Program | undefined, arrivals: Float64Array | undefined): void {
    this.follower?.playOutFrame(frame);
    if (program) for (const play of program) play(this.queues);
    else for (const plane of this.planes) plane.playFallback(this.queues, frame);
    if (!arrivals) return;
    this.queues.offer(arrivals);
    this.follower?.admitFrame(frame, arrivals);
  }
}
