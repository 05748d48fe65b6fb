import type { Config } from '../config/schema.js';
import type { Geometry } from '../contract/board.js';
import { portFigures, trafficFigures, worstPorts, type PortFigures } from '../contract/traffic-figures.js';
import { Controller, type Stats } from '../controller/controller.js';
import { Decider } from '../controller/decider.js';
import { inlinePlanning } from '../controller/planning.js';
import { CellFollower } from '../emulator/cell-follower.js';
import { Emulator } from '../emulator/emulator.js';
import { QueueWatch } from '../emulator/queue-watch.js';
import { familiesOf, partsIn, withScheduling } from '../families/index.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { Random } from '../kernels/random.js';
import { VirtualClock } from '../link/virtual-clock.js';
import type { Arrivals } from '../traffic/arrivals.js';
import { emulatorOptions } from './emulation.js';
import { controlSettings, expectedBoard } from './from-config.js';
import type { Replay } from './replay.js';

export interface SimulationOptions {
  readonly followCells?: boolean | undefined;
  /** How long each plan takes in virtual time. Default: a tenth of a frame. */
  readonly planUs?: (() => number) | undefined;
  /** In place of the configuration's traffic. */
  readonly arrivals?: Arrivals | undefined;
  /** Called at each of the board's frame boundaries. */
  frameBegan?(frame: number, programCrc: number | undefined): void;
}

const MOST_FOLLOWED_CELLS = 2 ** 26;

/** The real controller and the emulator, joined by a modelled line, in virtual time. One seed fixes the run. */
export class Simulation {
  readonly clock = new VirtualClock();
  readonly emulator: Emulator;
  readonly replay: Replay | undefined;
  controller: Controller;
  /** Frames completed, over all boots. */
  frames = 0;
  private readonly geometry: Geometry;
  private readonly random: Random;
  private readonly follower: CellFollower | undefined;
  private decider: Decider | undefined;
  private refusal: string | undefined;
  private fallbackFrames = 0;
  private programmedStreak = 0;
  private guaranteedFrame = -1;
  private lateBatches = 0;
  private checkedBatches = 0;
  /** Of the board's present boot. */
  private sinceBoot = { frames: 0, queuedSum: 0, watch: undefined as QueueWatch | undefined };

  constructor(
    private readonly config: Config,
    private readonly options: SimulationOptions = {},
  ) {
    const board = emulatorOptions(config);
    this.geometry = board.description.geometry;
    this.replay = board.replay;
    this.random = new Random(~board.seed);
    this.follower = options.followCells ? this.createFollower() : undefined;
    this.emulator = new Emulator({
      ...board,
      arrivals: options.arrivals ?? board.arrivals,
      clock: this.clock,
      follower: this.follower,
      frameBegan: (frame, programCrc) => {
        this.onFrame(frame, programCrc);
      },
    });
    this.controller = this.startController();
  }

  stop(): void {
    this.controller.stop();
    this.decider?.close();
  }

  /** As if the daemon were killed and started again: the new one knows nothing. */
  restartController(): void {
    this.stop();
    this.controller = this.startController();
  }

  /** Throws an UnmetError if the controller refuses the board. */
  run(frames: number): void {
    for (const end = this.frames + frames; this.frames < end;) {
      this.clock.advanceTo(this.clock.nextUs);
      if (this.refusal !== undefined) throw new UnmetError(this.refusal);
    }
  }

  /** The emulator slows a supervised machine to this share of its line rate. The figures are for the full rate. */
  get speed(): number {
    const slots = this.emulator.board?.fabric.queues.slotsInFrame?.() ?? 0;
    return slots > 0 ? slots / this.geometry.lineCells : 1;
  }

  /** The traffic is as the board itself saw it, since its last boot. Only a board with queues of cells has `byPort`. */
  result(): { families: string[]; stats: Stats; byPort: PortFigures | undefined } {
    const stats = this.controller.stats();
    const {
      offered = 0n,
      delivered = 0n,
      dropped = 0n,
      queued = 0n,
    } = this.emulator.board?.fabric.queues.counters() ?? {};
    const figures = this.follower?.pipeline.figures;
    const faults = [
      ...(offered === delivered + dropped + queued ? [] : ['cells are unaccounted for']),
      ...(this.lateBatches > 0
        ? [`${this.lateBatches} guaranteed batches crossed too late for their lag`]
        : []),
      ...(figures?.reorderedCells ? [`${figures.reorderedCells} cells left out of order`] : []),
    ];
    const firstViolation = this.controller.firstViolation ?? faults.at(0);
    const { frames, queuedSum, watch } = this.sinceBoot;
    const scale = { ...this.geometry, cellBytes: this.config.board?.cell };
    const { speed } = this;
    const counts = { offered: Number(offered), delivered: Number(delivered), dropped: Number(dropped) };
    const byPort = watch?.frames ? portFigures(watch, scale) : undefined;
    const totals = {
      ports: this.geometry.ports,
      ...stats,
      frames: this.frames,
      fallbackFrames: this.fallbackFrames,
      cellsOffered: offered,
      cellsDelivered: delivered,
      cellsDropped: dropped,
      cellsQueued: queued,
      ...trafficFigures({ ...counts, frames: speed * frames, queuedSum: speed * queuedSum }, scale),
      longestWaitFrames: watch?.longestWaitFrames ?? 0,
      ...(byPort && worstPorts(byPort)),
      ...(this.replay && { replayLoad: Number(this.replay.load.toPrecision(6)) }),
      ...(this.replay?.scale && { replayScale: Number(this.replay.scale.toPrecision(6)) }),
      violations: Number(stats.violations) + faults.length,
      ...(firstViolation !== undefined && { firstViolation }),
      ...(this.follower && {
        ...figures,
        promisedLagSlots: this.follower.pipeline.lagSlots,
        checkedBatches: this.checkedBatches,
      }),
    };
    return {
      families: this.controller.commissioned ? familiesOf(this.geometry, this.config.control) : [],
      stats: totals,
      byPort,
    };
  }

  private startController(): Controller {
    const { clock, config, random } = this;
    const planUs = this.options.planUs ?? (() => this.geometry.frameNanoseconds / 10_000);
    const controller = new Controller({
      clock,
      random,
      dial: this.emulator.dial,
      planning: inlinePlanning((this.decider = new Decider()), clock, planUs),
      settings: controlSettings(config),
      expected: expectedBoard(config),
      observer: {
        refused: (reason) => (this.refusal = reason),
        guaranteedFrameBegan: (frame) => (this.guaranteedFrame = frame),
      },
    });
    controller.start();
    return controller;
  }

  private createFollower(): CellFollower {
    const { geometry, config } = this;
    const { leadFrames } = config.control;
    const { scheduling } = withScheduling(geometry);
    if (scheduling ? scheduling.cycleSlots : partsIn(geometry).some(({ queues }) => queues))
      throw new InputError(
        'reserved rates and standing connections promise no lag; leave out --follow-cells',
      );
    if (config.emulator.faults.rebootEvery) throw new InputError('cells cannot be followed across reboots');
    const inFlight = geometry.ports * geometry.lineCells * (leadFrames + 2);
    if (inFlight > MOST_FOLLOWED_CELLS) {
      throw new InputError(
        `following each cell needs at most 2^26 in flight, and this board has ${inFlight}`,
      );
    }
    return new CellFollower(geometry, leadFrames, this.random);
  }

  private measureTraffic(): void {
    const queues = this.emulator.board?.fabric.queues;
    if (!queues) return;
    if (!queues.observer) {
      const watch = (queues.observer = new QueueWatch(this.geometry.ports));
      this.sinceBoot = { frames: 0, queuedSum: 0, watch };
    }
    const { offered, queued } = queues.counters();
    // The source starts with the first program, and the rates leave out the idle frames before it.
    if (offered > 0n) this.sinceBoot.frames++;
    this.sinceBoot.queuedSum += Number(queued);
  }

  private onFrame(frame: number, programCrc: number | undefined): void {
    const { leadFrames } = this.config.control;
    this.frames++;
    this.measureTraffic();
    if (this.programmedStreak === 0 || frame === 1) this.fallbackFrames++;
    // After a fallback, line cards go by their own rule until the plans in the pipeline are through.
    const settledFrames = this.geometry.buffer ? 2 * leadFrames : leadFrames;
    // A frame's promise covers the cells of its report, provided the frames in between kept theirs.
    if (this.follower && this.guaranteedFrame === frame - 1 && this.programmedStreak > settledFrames) {
      const reportSlot = (frame - 1 - leadFrames) * this.geometry.lineCells;
      this.checkedBatches++;
      if (this.follower.pipeline.oldestWaitingSlot() < reportSlot) this.lateBatches++;
    }
    this.programmedStreak = programCrc === undefined ? 0 : this.programmedStreak + 1;
    this.options.frameBegan?.(frame, programCrc);
  }
}
