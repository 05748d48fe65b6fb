import type { ControlSettings, Geometry } from '../contract/board.js';
import type { Alarm } from '../contract/stage.js';
import { worstPorts, type PortFigures } from '../contract/traffic-figures.js';
import { quote } from '../kernels/errors.js';
import type { Random } from '../kernels/random.js';
import { BoardLink, type LinkEvents } from '../link/board-link.js';
import type { Dial } from '../link/byte-stream.js';
import type { Clock } from '../link/clock.js';
import type { Session } from '../link/session.js';
import type { Welcome } from '../protocol/messages.js';
import type { Commissioning, Outcome, Refusal, StageSummary } from './decider.js';
import { FrameLoop, type LoopObserver } from './frame-loop.js';
import { Health } from './health.js';
import type { Planning } from './planning.js';
import { TrafficMeter } from './traffic-meter.js';

export interface ExpectedBoard {
  readonly identity?: string | undefined;
  readonly geometry: Geometry;
}

export interface ControllerObserver extends LoopObserver {
  commissioned?(board: CommissionedBoard): void;
  /** The board cannot be driven. It is left on its fallback, and is judged again when it next connects. */
  refused?(reason: string): void;
  /** A stage has changed its saved state by itself. */
  stateChanged?(): void;
  /** Saved state does not suit this board, so its stage has started afresh. */
  unrestored?(problem: string): void;
}

export interface ControllerOptions {
  readonly dial: Dial;
  readonly clock: Clock;
  readonly random: Random;
  readonly planning: Planning;
  readonly settings: ControlSettings;
  /** A board that differs from this is refused. */
  readonly expected?: ExpectedBoard | undefined;
  readonly observer: ControllerObserver;
  /** Where each session's numbering begins. A fault run starts it just short of its wrap. */
  readonly firstSequence?: number | undefined;
}

export interface CommissionedBoard extends StageSummary {
  readonly board: Welcome;
  readonly leadFrames: number;
}

export type Stats = Record<string, number | bigint | string | boolean>;

/** Drives one board: commissions it whenever it connects, and runs the frame loop while it stays. */
export class Controller {
  commissioned: CommissionedBoard | undefined;
  private readonly health: Health;
  private readonly link: BoardLink;
  private session: Session | undefined;
  private loop: FrameLoop | undefined;
  private lastBootId: number | undefined;
  private settings: ControlSettings;
  private paused = false;

  constructor(private readonly options: ControllerOptions) {
    this.settings = options.settings;
    this.health = new Health(options.clock, () => this.link.suspect());
    this.health.alarms.raise('link-down', 'connecting to the board');
    const events: LinkEvents = {
      up: (session) => {
        this.onUp(session);
      },
      down: (reason) => {
        this.endSession();
        this.health.alarms.raise('link-down', reason);
      },
      incompatible: (reason) => {
        this.refuse(reason);
      },
      status: (status) => {
        if (this.loop) this.loop.onStatus(status);
        else this.health.recordStatus(status, undefined);
      },
      report: (report) => this.loop?.onReport(report),
    };
    this.link = new BoardLink(options.dial, options.clock, options.random, events, options.firstSequence);
  }

  get firstViolation(): string | undefined {
    return this.health.firstViolation;
  }

  /**
   * Whether an accepted board is running this host's programs. A pause counts as well: it is what the operator asked
   * for, and a supervisor that restarted the daemon for it would only find it paused again.
   */
  get isDriving(): boolean {
    return this.loop !== undefined && (this.paused || this.health.programs.isRunning);
  }

  get isPaused(): boolean {
    return this.paused;
  }

  /** While paused, the board runs what is committed and then its fallback. Its reports still count. */
  set isPaused(isPaused: boolean) {
    this.paused = isPaused;
    this.loop?.setPaused(isPaused);
    if (isPaused) this.health.alarms.raise('paused', 'planning is paused, so the board plays its fallback');
    else this.health.alarms.clear('paused');
  }

  /** Runs one of the stages' commands. They stay in reach while the link is down. */
  obey(name: string, args: unknown, done: (outcome: Outcome) => void): void {
    this.options.planning.ask('obey', [name, args], (outcome) => {
      if (outcome.kind === 'done') this.update(outcome);
      done(outcome);
    });
  }

  /** Changes the families' settings between two frames, unless the board cannot sustain them. The lead stays. */
  reconfigure(wanted: ControlSettings, done: (refusal?: Refusal) => void): void {
    const settings = { ...wanted, leadFrames: this.settings.leadFrames };
    const { session, commissioned } = this;
    const accept = (): void => {
      this.settings = settings;
      // A board that came meanwhile, or was refused, has been judged by the old settings.
      if (this.session && (this.session !== session || !this.loop)) this.commission(this.session);
      done();
    };
    if (!commissioned || (session && !this.loop)) {
      accept();
      return;
    }
    this.options.planning.ask('commission', [commissioned.board, settings, true], (result) => {
      if (result.kind === 'refused') {
        done(result);
        return;
      }
      this.update(result);
      accept();
    });
  }

  start(): void {
    this.link.start();
  }

  /** The board runs what is committed, and then its fallback. */
  stop(): void {
    this.link.stop();
    this.endSession();
  }

  alarms(): Alarm[] {
    return this.health.alarms.list();
  }

  /** Each port's traffic over the last few seconds, if the board reports its queues. */
  ports(): PortFigures | undefined {
    return this.health.traffic?.ports();
  }

  /** The board's counters are those of its last status, so they are of one instant. */
  stats(): Stats {
    const { status, counters, figures, planUs, pushUs, marginUs } = this.health;
    const boardClock = this.session?.boardClock;
    const ports = this.ports();
    return {
      frames: status?.frame ?? 0,
      fallbackFrames: status?.fallbackFrames ?? 0,
      cellsOffered: status?.cells.offered ?? 0n,
      cellsDelivered: status?.cells.delivered ?? 0n,
      cellsDropped: status?.cells.dropped ?? 0n,
      cellsQueued: status?.cells.queued ?? 0n,
      ...(this.health.traffic?.figures() ?? { lossPercent: 0, meanDelayFrames: 0, meanDelayMilliseconds: 0 }),
      ...(ports && worstPorts(ports)),
      ...counters,
      planMicroseconds: planUs.quantile(0.5),
      planP99Microseconds: planUs.quantile(0.99),
      pushMicroseconds: pushUs.quantile(0.5),
      pushP99Microseconds: pushUs.quantile(0.99),
      leastMarginMicroseconds: marginUs.quantile(0),
      linkUp: this.session !== undefined,
      ...this.link.counters,
      lastDiscarded: this.link.lastNoise,
      boardDiscardedMessages: status?.badMessages ?? 0,
      roundTripMicroseconds: Math.round(boardClock?.bestRoundTripUs ?? 0),
      clockDriftPpm: Math.round((boardClock?.drift ?? 0) * 1e6),
      ...figures,
    };
  }

  private onUp(session: Session): void {
    const { health } = this;
    const { board } = session;
    this.session = session;
    health.counters.sessions++;
    health.traffic = new TrafficMeter({ ...board.geometry, cellBytes: this.settings.cellBytes });
    if (board.bootId !== (this.lastBootId ?? board.bootId)) health.counters.boardReboots++;
    this.lastBootId = board.bootId;
    health.alarms.clear('link-down');
    this.commission(session);
  }

  private commission(session: Session): void {
    const { planning, expected } = this.options;
    const { board } = session;
    const differences = expected ? differencesFrom(expected, board) : [];
    if (differences.length > 0) {
      this.refuse(`this is not the board in the configuration: ${differences.join('; ')}`);
      return;
    }
    // Ports are renamed when they come back, so the same name may now lead to a neighbour.
    const driven = this.commissioned?.board.identity ?? board.identity;
    if (driven !== board.identity) {
      this.refuse(
        `this is ${quote(board.identity)}, not ${quote(driven)}; restart Heddle to drive it instead`,
      );
      return;
    }
    if (!this.loop) this.health.programs.awaitCommissioning();
    planning.ask('commission', [board, this.settings], (result) => {
      if (this.session === session) this.onJudged(session, result);
    });
  }

  private onJudged(session: Session, result: Commissioning): void {
    if (result.kind === 'refused') {
      this.refuse(result.reason);
      return;
    }
    const { clock, planning, observer } = this.options;
    const { health } = this;
    const { leadFrames } = this.settings;
    const { info, commands, canReuseReports, saved, unrestored } = result;
    health.alarms.clear('refused');
    this.commissioned = { board: session.board, leadFrames, info, commands, canReuseReports, saved };
    const summaryChanged = (summary: StageSummary): void => {
      this.update(summary);
      observer.stateChanged?.();
    };
    this.loop ??= new FrameLoop(session, { clock, planning, health, observer, leadFrames, summaryChanged });
    this.loop.setPaused(this.paused);
    this.loop.canReuseReports = canReuseReports;
    if (unrestored.length > 0) observer.unrestored?.(unrestored.join('; '));
    observer.commissioned?.(this.commissioned);
  }

  private update({ info, commands, saved }: StageSummary): void {
    this.commissioned &&= { ...this.commissioned, info, commands, saved };
  }

  private refuse(reason: string): void {
    if (!this.loop) this.health.programs.stop();
    this.health.alarms.raise('refused', reason);
    this.options.observer.refused?.(reason);
  }

  private endSession(): void {
    this.loop?.stop();
    this.loop = this.session = this.health.traffic = undefined;
    this.health.programs.sessionEnded();
  }
}

export function differencesFrom({ identity, geometry }: ExpectedBoard, board: Welcome): string[] {
  const compare = (name: string, wanted: unknown, found: unknown): string[] => {
    if (wanted === found) return [];
    if (typeof wanted !== 'object' || typeof found !== 'object' || !wanted || !found) {
      return [`its ${name} is ${quote(found)}, not ${quote(wanted)}`];
    }
    return Object.entries(wanted).flatMap(([key, value]) =>
      compare(key, value, (found as Record<string, unknown>)[key]),
    );
  };
  return [
    ...compare('identity', identity ?? board.identity, board.identity),
    ...compare('', geometry, board.geometry),
  ];
}
