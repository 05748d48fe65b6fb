import { quote } from '../kernels/errors.js';
import type { Random } from '../kernels/random.js';
import { BoardLink } from '../link/board-link.js';
import type { Dial } from '../link/byte-stream.js';
import type { Clock } from '../link/clock.js';
import type { Session } from '../link/session.js';
import type { Welcome } from '../protocol/messages.js';
import type { Geometry } from '../systems/board.js';
import type { Alarm, Stage } from '../systems/family.js';
import type { ControlSettings } from './decider.js';
import { FrameLoop, type LoopObserver } from './frame-loop.js';
import { Health } from './health.js';
import type { Planning } from './planning.js';

export interface ExpectedBoard {
  readonly identity?: string | undefined;
  readonly geometry: Geometry;
}

export interface ControllerObserver extends LoopObserver {
  commissioned?(board: CommissionedBoard): void;
  /** The board cannot be driven. It is left on its fallback, and is judged again when it next connects. */
  refused?(reason: string): void;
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
}

export interface CommissionedBoard {
  readonly board: Welcome;
  readonly leadFrames: number;
  /** By duty. */
  readonly terms: Record<string, Stage['terms']>;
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

  constructor(private readonly options: ControllerOptions) {
    this.health = new Health(options.clock);
    this.health.alarms.raise('link-down', 'connecting to the board');
    this.link = new BoardLink(options.dial, options.clock, options.random, {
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
    });
  }

  get firstViolation(): string | undefined {
    return this.health.firstViolation;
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

  /** The board's counters are those of its last status, so they are of one instant. */
  stats(): Stats {
    const { status, counters, figures, planUs, pushUs, marginUs } = this.health;
    const boardClock = this.session?.boardClock;
    return {
      frames: status?.frame ?? 0,
      fallbackFrames: status?.fallbackFrames ?? 0,
      cellsOffered: status?.cells.offered ?? 0n,
      cellsDelivered: status?.cells.delivered ?? 0n,
      cellsDropped: status?.cells.dropped ?? 0n,
      cellsQueued: status?.cells.queued ?? 0n,
      ...counters,
      planMicroseconds: planUs.quantile(0.5),
      planP99Microseconds: planUs.quantile(0.99),
      pushMicroseconds: pushUs.quantile(0.5),
      pushP99Microseconds: pushUs.quantile(0.99),
      leastMarginMicroseconds: marginUs.quantile(0),
      linkUp: this.session !== undefined,
      ...this.link.counters,
      boardDiscardedMessages: status?.badMessages ?? 0,
      roundTripMicroseconds: Math.round(boardClock?.bestRoundTripUs ?? 0),
      clockDriftPpm: Math.round((boardClock?.drift ?? 0) * 1e6),
      ...figures,
    };
  }

  private onUp(session: Session): void {
    const { clock, planning, settings, expected, observer } = this.options;
    const { health } = this;
    const { board } = session;
    this.session = session;
    health.counters.sessions++;
    if (board.bootId !== (this.lastBootId ?? board.bootId)) health.counters.boardReboots++;
    this.lastBootId = board.bootId;
    health.alarms.clear('link-down');

    const differences = expected ? differencesFrom(expected, board) : [];
    if (differences.length > 0) {
      this.refuse(`this is not the board in the configuration: ${differences.join('; ')}`);
      return;
    }
    planning.commission(board, settings, (result) => {
      if (this.session !== session) return;
      if (result.kind === 'refused') {
        this.refuse(result.reason);
        return;
      }
      const { leadFrames } = settings;
      health.alarms.clear('refused');
      this.commissioned = { board, leadFrames, terms: result.terms };
      this.loop = new FrameLoop(session, { clock, planning, health, observer, leadFrames });
      observer.commissioned?.(this.commissioned);
    });
  }

  private refuse(reason: string): void {
    this.health.alarms.raise('refused', reason);
    this.options.observer.refused?.(reason);
  }

  private endSession(): void {
    this.loop?.stop();
    this.loop = this.session = undefined;
    this.health.alarms.clear('fallback');
  }
}

function differencesFrom({ identity, geometry }: ExpectedBoard, board: Welcome): string[] {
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
