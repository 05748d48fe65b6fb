import type { Config } from '../config/schema.js';
import { Controller } from '../controller/controller.js';
import { Decider, type FrameJob, type FrameResult } from '../controller/decider.js';
import { inlinePlanning } from '../controller/planning.js';
import { Emulator } from '../emulator/emulator.js';
import { Random } from '../kernels/random.js';
import type { Dial } from '../link/byte-stream.js';
import type { Clock, Timer } from '../link/clock.js';
import { VirtualClock } from '../link/virtual-clock.js';
import { crc32 } from '../protocol/crc32.js';
import { emulatorOptions, withTraffic } from './emulation.js';
import { controlSettings, expectedBoard } from './from-config.js';

export const UPSETS = ['noise', 'stall', 'slow plans', 'cable', 'reboot', 'restart', 'pile-up'] as const;
export type Upset = (typeof UPSETS)[number];

export interface FaultRunResult {
  readonly seed: number;
  readonly frames: number;
  /** For each upset, the frames from its end to the first of an unbroken run of programs. */
  readonly recoveries: { readonly upset: Upset; readonly frames: number }[];
  /** The first promise that was broken. */
  readonly failure: string | undefined;
}

/** The link's longest wait before it dials again, and the three heartbeats that a handshake can cost. */
const RECONNECT_US = 2_300_000;
/** A lead, a frame for the first report and a few for the plans that were under way. */
const REFILL_FRAMES = 8;
const UPSETS_IN_A_RUN = 5;
const UNBROKEN_FRAMES = 10;

/** The most frames that the loop may take to run programs again, once a fault has ended. */
export function recoveryBound(frameUs: number, leadFrames: number): number {
  return Math.ceil(RECONNECT_US / frameUs) + leadFrames + REFILL_FRAMES;
}

/**
 * Runs the real controller against the emulator in virtual time, through faults drawn from a seed. It judges from
 * outside both: by what the checkers passed, what the traffic source made and what the board ran.
 */
export function runWithFaults(config: Config, seed: number): FaultRunResult {
  return new FaultRun(withTraffic(config, { seed }), seed).run();
}

/** A host's time. While it is stalled its timers and its input wait, and then come all at once. */
class HostClock implements Clock {
  private heldBack: (() => void)[] | undefined;

  constructor(private readonly clock: Clock) {}

  nowUs(): number {
    return this.clock.nowUs();
  }

  after(delayUs: number, action: () => void): Timer {
    let isWanted = true;
    const timer = this.clock.after(delayUs, () => {
      this.whenAwake(() => {
        if (isWanted) action();
      });
    });
    return {
      cancel() {
        isWanted = false;
        timer.cancel();
      },
    };
  }

  whenAwake(action: () => void): void {
    if (this.heldBack) this.heldBack.push(action);
    else action();
  }

  stall(): void {
    this.heldBack ??= [];
  }

  wake(): void {
    const actions = this.heldBack ?? [];
    this.heldBack = undefined;
    for (const action of actions) action();
  }
}

/** Notes the CRC of each program that passes its checks. */
class WitnessedDecider extends Decider {
  constructor(private readonly passed: (frame: number, crc: number) => void) {
    super();
  }

  override decide(job: FrameJob): FrameResult {
    const verdict = super.decide(job);
    if (verdict.kind === 'program') this.passed(job.frame, crc32(verdict.program));
    return verdict;
  }
}

class FaultRun {
  private readonly clock = new VirtualClock();
  private readonly host = new HostClock(this.clock);
  private readonly random: Random;
  private readonly emulator: Emulator;
  private readonly frameUs: number;
  private controller: Controller;
  private failure: string | undefined;
  private frames = 0;
  private programsInARow = 0;
  private planShare = 0.1;
  private isUnplugged = false;
  /** Since the board booted: what was checked, as `frame/crc`, and the cells that the source has made. */
  private readonly checked = new Set<string>();
  private madeCells = 0n;

  constructor(
    private readonly config: Config,
    private readonly seed: number,
  ) {
    const options = emulatorOptions(config);
    const random = (this.random = new Random(Math.imul(seed, 0x9e3779b1)));
    this.frameUs = options.description.geometry.frameNanoseconds / 1000;
    const { ports, lineCells } = options.description.geometry;
    // Each counter passes one of its edges within the first hundred frames.
    const age = {
      frames: this.pick([0, 2 ** 31, 2 ** 32].map((edge) => Math.max(0, edge - random.below(100)))),
      cells:
        this.pick([2n ** 32n, 2n ** 53n, 2n ** 64n]) -
        BigInt(random.below(Math.min(2 ** 32, 50 * ports * lineCells))),
    };
    const arrivals = {
      next: (): Float64Array => {
        const cells = options.arrivals.next();
        this.madeCells += BigInt(cells.reduce((total, each) => total + each, 0));
        return cells;
      },
    };
    this.emulator = new Emulator({
      ...options,
      arrivals,
      clock: this.clock,
      faults: { age, clockDriftPpm: random.below(2001) - 1000 },
      frameBegan: (frame, crc) => {
        this.judgeFrame(frame, crc);
      },
    });
    this.controller = this.startController();
  }

  run(): FaultRunResult {
    const recoveries = [];
    this.recover('the start');
    for (let count = 0; count < UPSETS_IN_A_RUN && this.failure === undefined; count++) {
      const upset = this.pick(UPSETS);
      this.wait(this.random.unit() * this.frameUs);
      this.inflict(upset);
      recoveries.push({ upset, frames: this.recover(upset) });
    }
    this.controller.stop();
    const failure = this.failure && `seed ${this.seed}: ${this.failure}`;
    return { seed: this.seed, frames: this.frames, recoveries, failure };
  }

  private inflict(upset: Upset): void {
    const { emulator, random } = this;
    const calm = emulator.faults;
    const aWhile = (mostUs: number): void => {
      this.wait(mostUs * random.unit() ** 3);
    };
    switch (upset) {
      case 'noise': {
        const oneIn = (): number => Math.ceil(3 * 3000 ** random.unit());
        emulator.faults = { ...calm, corruptOneIn: oneIn(), dropOneIn: oneIn(), repeatOneIn: oneIn() };
        aWhile(2e6);
        emulator.faults = calm;
        break;
      }
      case 'stall':
        this.host.stall();
        aWhile(3e6);
        this.host.wake();
        break;
      case 'slow plans':
        this.planShare = 3 * random.unit();
        aWhile(1e6);
        this.planShare = 0.1;
        break;
      case 'cable':
        this.isUnplugged = true;
        aWhile(5e6);
        this.isUnplugged = false;
        break;
      case 'reboot':
        emulator.reboot();
        this.checked.clear();
        this.madeCells = 0n;
        break;
      case 'restart':
        this.controller.stop();
        aWhile(1e6);
        this.controller = this.startController();
        break;
      case 'pile-up':
        // Each fault strikes while the loop is still getting over the one before.
        for (let count = 0; count < 3; count++) {
          this.inflict(this.pick(UPSETS.slice(0, -1)));
          aWhile(10 * this.frameUs);
        }
    }
  }

  private recover(cause: string): number {
    const bound = recoveryBound(this.frameUs, this.config.control.leadFrames);
    const start = this.frames;
    this.programsInARow = 0;
    while (this.programsInARow < UNBROKEN_FRAMES && this.failure === undefined) {
      this.clock.advanceTo(this.clock.nextUs);
      if (this.frames - this.programsInARow - start > bound)
        this.fail(`no recovery in ${bound} frames after ${cause}`);
    }
    return this.frames - this.programsInARow - start;
  }

  private judgeFrame(frame: number, crc: number | undefined): void {
    const { board, faults } = this.emulator;
    this.frames++;
    this.programsInARow = crc === undefined ? 0 : this.programsInARow + 1;
    if (crc !== undefined && !this.checked.has(`${frame}/${crc}`))
      this.fail(`frame ${frame} runs a program that was not checked for it in this boot`);
    if (board) {
      const { offered, delivered, dropped, queued } = board.fabric.queues.counters();
      // Some data planes make traffic of their own, so the board may have been offered more than the source made.
      const made = this.madeCells + (faults.age?.cells ?? 0n);
      const missing = (made > offered ? made : offered) - delivered - dropped - queued;
      if (missing !== 0n) this.fail(`${missing} cells are missing in frame ${frame}`);
    }
    const violation = this.controller.firstViolation;
    if (violation !== undefined) this.fail(violation);
  }

  private startController(): Controller {
    const { host, config } = this;
    const board = (): unknown => this.emulator.board;
    let heardBoard = board();
    // A plan that is made from the reports of an earlier boot does not count as checked for this one.
    const decider = new WitnessedDecider((frame, crc) => {
      if (heardBoard === board()) this.checked.add(`${frame}/${crc}`);
    });
    const controller = new Controller({
      clock: host,
      random: this.random,
      dial: this.dial,
      planning: inlinePlanning(decider, host, () => this.planShare * this.frameUs),
      settings: controlSettings(config),
      expected: expectedBoard(config),
      firstSequence: 2 ** 32 - 1 - this.random.below(200),
      observer: {
        commissioned: () => (heardBoard = board()),
        refused: (reason) => {
          this.fail(reason);
        },
      },
    });
    controller.start();
    return controller;
  }

  /** An unplugged cable loses bytes both ways and tells nobody, and a port that is gone cannot be opened. */
  private readonly dial: Dial = (events) => {
    const { host } = this;
    const isMissing = this.isUnplugged && this.random.unit() < 0.5;
    host.after(0, () => {
      if (isMissing) events.closed('it does not exist');
      else events.opened();
    });
    const stream = this.emulator.attach((bytes) => {
      if (this.isUnplugged) return;
      host.whenAwake(() => {
        events.received(bytes);
      });
    });
    return {
      ...stream,
      write: (bytes) => {
        if (!this.isUnplugged) stream.write(bytes);
      },
    };
  };

  private wait(durationUs: number): void {
    this.clock.advanceTo(this.clock.nowUs() + durationUs);
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[this.random.below(choices.length)];
  }

  private fail(failure: string): void {
    this.failure ??= failure;
  }
}
