import { z } from 'zod';
import { largest, mean } from '../../kernels/arrays.js';
import { messageOf } from '../../kernels/errors.js';
import { SparseMatrix } from '../../kernels/sparse-matrix.js';
import { defineCommand, type Command } from '../command.js';
import type { Decision, LoopLimits, ReadShape, Stage, StageInput } from '../family.js';
import { parseProblem } from '../problem.js';
import { Admission, type Pace } from './admission.js';
import { inspectTable, shortfallOf, type Table } from './checker.js';
import { commission, type Terms } from './commissioning.js';
import type { CircuitBoard, CircuitSettings } from './fabric.js';
import { PortDrain } from './port-drain.js';
import { plannedBoard, toWired, withoutLeadIn } from './read-shape.js';
import { Remainder } from './remainder.js';
import type { Plane, Schedule } from './schedule.js';
import { TableCodec } from './table.js';
import { depthOf, makespanOf } from './timeline.js';

export interface CircuitView extends Table {
  /** Row by row: the cells that were waiting and not yet promised. */
  readonly demand: number[];
}

const LAPSES = {
  overloaded: 'the demand does not fit the frame; a fair part is served and the rest waits',
  hurried:
    'planning the whole demand would take longer than a frame; the most pressing queues are served and the rest wait',
};

/** The circuit family's step in the frame loop: queue levels in, a packed table out. */
export class CircuitStage implements Stage {
  readonly worstProgramBytes: number;
  readonly canReuseReports = true;
  readonly commands: Command[];
  private readonly agreed: Terms;
  private readonly drain: PortDrain;
  private algorithm: string;
  private readonly codec: TableCodec;
  private admission: Admission;
  private readonly remainder: Remainder;
  private readonly cells: Float64Array;
  private readonly demand: SparseMatrix;
  /** For each queue, the frames that it has had cells waiting without being given a slot. */
  private readonly waitedFrames: Float64Array;
  /** What the checked programs of the last few frames give each queue, indexed by frame. */
  private readonly promises: { frame: number; capacity: Float64Array }[];
  private readonly reads: ReadShape | undefined;
  private readonly units: SparseMatrix;
  private checked: Table = { planes: [] };

  constructor(
    private readonly board: CircuitBoard,
    private readonly settings: CircuitSettings,
    private readonly limits: LoopLimits,
  ) {
    const { ports } = board;
    const terms = (this.agreed = commission(board, settings, limits));
    this.algorithm = settings.algorithm;
    this.drain = new PortDrain(ports);
    this.codec = new TableCodec(board);
    this.admission = new Admission(plannedBoard(board, limits.reads), settings.algorithm, terms);
    this.reads = limits.reads;
    this.units = new SparseMatrix(ports);
    this.remainder = new Remainder(ports);
    this.cells = new Float64Array(ports * ports);
    this.demand = new SparseMatrix(ports);
    this.waitedFrames = new Float64Array(ports * ports);
    this.promises = Array.from({ length: limits.leadFrames + 1 }, () => ({
      frame: -1,
      capacity: this.cells.slice(),
    }));
    this.commands = this.defineCommands();
    this.worstProgramBytes = this.codec.bytesAt(terms.tableDepth);
  }

  get terms(): Stage['terms'] {
    const { tableDepth, proven } = this.agreed;
    return {
      algorithm: this.algorithm,
      usableTableDepth: tableDepth,
      provenPlanner: proven?.planner ?? null,
      guaranteedCells: (proven?.cells ?? 0) * (this.reads?.unitCells ?? 1),
    };
  }

  decide({
    frame,
    reportFrame = frame - this.limits.leadFrames,
    tables,
    pipeline,
    lastPlanShare = 0,
  }: StageInput): Decision {
    const { cells, promises } = this;
    const levels = tables['queue-cells'];
    if (levels?.length !== cells.length)
      throw new RangeError(`the board must report ${cells.length} queue levels`);
    cells.set(levels);
    for (const { frame: promisedFrame, capacity } of promises) {
      if (!pipeline.includes(promisedFrame)) continue;
      for (let queue = 0; queue < cells.length; queue++)
        cells[queue] = Math.max(0, cells[queue] - capacity[queue]);
    }
    this.drain.limit(cells, reportFrame, pipeline);
    const demand = this.demand.load(cells);
    const hasMissed = pipeline.length < frame - reportFrame;
    const schedule = this.drain.darken(this.plan(demand, frame, { lastPlanShare, hasMissed }));
    const carriedCells = this.carriedOver(schedule);
    return {
      sections: this.codec.pack(schedule),
      lapse: carriedCells > 0 ? LAPSES[this.admission.isHurried ? 'hurried' : 'overloaded'] : undefined,
      grants: { waitingCells: cells, planes: schedule.planes },
      figures: {
        ...this.figuresOf(schedule),
        demandCells: demand.total,
        carriedCells,
        ...this.drainFigures(),
      },
    };
  }

  check({ sections, lapse }: Decision, { frame }: StageInput): string[] {
    const { cells, waitedFrames } = this;
    const promise = this.promises[frame % this.promises.length];
    promise.frame = -1;
    try {
      this.checked = this.codec.unpack(sections);
    } catch (error) {
      return [messageOf(error)];
    }
    const { violations, capacity } = inspectTable(this.checked, this.board, promise.capacity);
    const trespassed = this.drain.trespassedPort(capacity);
    if (trespassed !== undefined) violations.push(`it connects port ${trespassed}, which is drained`);
    if (this.reads) {
      // Such cards send nothing in a lead-in, and no cell that was not planned.
      inspectTable({ planes: this.readable(this.checked.planes) }, this.board, capacity);
      for (let queue = 0; queue < cells.length; queue++)
        capacity[queue] = Math.min(capacity[queue], cells[queue]);
    }
    const unserved = shortfallOf(cells, capacity).cells;
    if (unserved > 0 && lapse === undefined)
      violations.push(`it claims the guarantee, but leaves ${unserved} cells`);
    if (violations.length > 0) return violations;

    promise.frame = frame;
    this.drain.grant(frame, cells, capacity);
    for (let queue = 0; queue < cells.length; queue++) {
      waitedFrames[queue] = cells[queue] > 0 && capacity[queue] === 0 ? waitedFrames[queue] + 1 : 0;
    }
    return [];
  }

  view(): CircuitView {
    return { ...this.checked, demand: Array.from(this.cells) };
  }

  save(): unknown {
    const { algorithm, settings, drain } = this;
    return { version: 1, algorithm, configured: settings.algorithm, drainedPorts: drain.outOfService };
  }

  restore(saved: unknown): void {
    const schema = z.object({
      version: z.literal(1),
      algorithm: z.string(),
      configured: z.string(),
      drainedPorts: z.array(this.portSchema()),
    });
    const { algorithm, configured, drainedPorts } = parseProblem(schema, saved);
    // A commanded planner holds until the configuration names another.
    if (configured === this.settings.algorithm) this.choosePlanner(algorithm);
    for (const port of drainedPorts) this.drain.close(port);
  }

  private defineCommands(): Command[] {
    const port = this.portSchema();
    return [
      defineCommand({
        name: 'planner',
        summary: 'plan with another algorithm from the next frame on',
        arguments: { algorithm: z.string().max(64) },
        run: ({ algorithm }) => (this.choosePlanner(algorithm), { algorithm }),
      }),
      defineCommand({
        name: 'drain',
        summary: 'serve what now waits at and for a port, and then give it no circuit',
        arguments: { port },
        run: (args) => (this.drain.begin(args.port), { outOfService: this.drain.outOfService }),
      }),
      defineCommand({
        name: 'undrain',
        summary: 'put a drained port back in service',
        arguments: { port },
        run: (args) => (this.drain.end(args.port), { outOfService: this.drain.outOfService }),
      }),
    ];
  }

  private portSchema(): z.ZodInt {
    return z
      .int()
      .min(0)
      .max(this.board.ports - 1);
  }

  private choosePlanner(algorithm: string): void {
    if (algorithm === this.algorithm) return;
    this.admission = new Admission(plannedBoard(this.board, this.reads), algorithm, this.agreed);
    this.algorithm = algorithm;
  }

  private drainFigures(): Decision['figures'] {
    const { outOfService, drained } = this.drain;
    if (outOfService.length === 0) return {};
    const draining = outOfService.filter((port) => !drained.includes(port));
    return { drainingPorts: draining.join(','), drainedPorts: drained.join(',') };
  }

  private plan(demand: SparseMatrix, frame: number, pace: Pace): Schedule {
    const { reads, admission, waitedFrames } = this;
    if (!reads) return admission.plan(demand, waitedFrames, frame, pace);
    const { unitCells } = reads;
    const units =
      unitCells === 1 ? demand : this.units.load(this.cells.map((cells) => Math.ceil(cells / unitCells)));
    const schedule = admission.plan(units, waitedFrames, frame, pace);
    const planes = schedule.planes.map((plane) => toWired(plane, reads));
    return {
      ...schedule,
      planes,
      served: schedule.served * unitCells,
      lowerBound: schedule.lowerBound * unitCells,
    };
  }

  private readable(planes: Plane[]): Plane[] {
    const { reads } = this;
    return reads ? planes.map((plane) => withoutLeadIn(plane, reads)) : planes;
  }

  private carriedOver({ planes, packetGrants = [] }: Schedule): number {
    const { ports } = this.board;
    const left = this.remainder.after(this.demand, this.readable(planes));
    if (packetGrants.length === 0) return left.total;
    const waiting = left.toDense();
    return packetGrants.reduce(
      (total, { input, output, cells }) => total - Math.min(cells, waiting[input * ports + output]),
      left.total,
    );
  }

  private figuresOf({
    algorithm,
    planes,
    served,
    lowerBound,
    packetGrants = [],
  }: Schedule): Decision['figures'] {
    const { ports, reconfigSlots, frameSlots, lineCells } = this.board;
    const makespans = Float64Array.from(planes, (plane) => makespanOf([plane], reconfigSlots));
    const packetCells = packetGrants.reduce((total, { cells }) => total + cells, 0);
    const dataSlots = planes.map((plane) => dataSlotsOf(plane, ports));
    const circuits = planes.map(circuitCountOf);
    const portSlots = ports * planes.length * mean(dataSlots);
    return {
      planner: algorithm,
      tableEntries: Math.max(...planes.map((plane) => depthOf(plane, ports))),
      dataSlots: Math.ceil(Math.max(...dataSlots)),
      makespanSlots: largest(makespans),
      shortestPlaneSlots: Math.min(...makespans),
      planeNmad:
        mean(circuits.map((count) => Math.abs(count - mean(circuits)))) / Math.max(1, mean(circuits)),
      lowerBoundSlots: lowerBound,
      speedupUsed: largest(makespans) / lineCells,
      speedupAvailable: frameSlots / lineCells,
      emptySlotShare: portSlots === 0 ? 0 : 1 - (served - packetCells) / portSlots,
      packetCells,
    };
  }
}

/** The slots in which an average input is connected or, between set-ups of all ports, could be. */
function dataSlotsOf(plane: Plane, ports: number): number {
  if ('circuits' in plane) return plane.circuits.reduce((total, { slots }) => total + slots, 0) / ports;
  return plane.configurations.reduce((total, { slots }) => total + slots, 0);
}

function circuitCountOf(plane: Plane): number {
  if ('circuits' in plane) return plane.circuits.length;
  return plane.configurations.reduce(
    (total, { outputs }) => total + outputs.filter((output) => output >= 0).length,
    0,
  );
}
