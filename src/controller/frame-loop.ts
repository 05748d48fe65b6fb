import type { Clock, Timer } from '../link/clock.js';
import type { ProgramTransfer } from '../link/program-transfer.js';
import type { Report } from '../link/report-assembly.js';
import type { Session } from '../link/session.js';
import type { Reply, Status } from '../protocol/messages.js';
import type { CheckedProgram, FrameResult, StageSummary } from './decider.js';
import type { Health } from './health.js';
import type { Planning } from './planning.js';
import { CAUSES } from './program-watch.js';

export interface LoopObserver {
  /** Asked before each plan. Building a view takes time, so say yes seldom. */
  wantsView?(): boolean;
  viewed?(json: string): void;
  /** The board has begun `frame` with a program that was planned to cover everything reported. */
  guaranteedFrameBegan?(frame: number): void;
}

export interface LoopContext {
  readonly clock: Clock;
  readonly planning: Planning;
  readonly health: Health;
  readonly observer: LoopObserver;
  readonly leadFrames: number;
  summaryChanged(summary: StageSummary): void;
}

interface Booking {
  readonly checked: CheckedProgram;
  state: 'ready' | 'pushing' | 'committed' | 'begun';
  transfer?: ProgramTransfer;
}

/** With no status by this share of a frame after it was due, the clock estimate opens the next bank. */
const STATUS_GRACE = 0.15;

/** One session's loop: each report is planned, and each program is pushed as soon as a bank is free for it. */
export class FrameLoop {
  /** By frame. Frames leave once no report can still need their promises. */
  private readonly bookings = new Map<number, Booking>();
  private status: Status | undefined;
  private hasRunProgram = false;
  private isPlanning = false;
  private lastPlanUs = 0;
  private lastPushUs = 0;
  /** The frames still to be planned, in order, each with the report to plan it from. */
  private readonly waiting: { readonly frame: number; readonly report: Report }[] = [];
  private lastWaitingFrame = Infinity;
  private timer: Timer | undefined;
  private isStopped = false;
  private isPaused = false;
  canReuseReports = false;

  constructor(
    private readonly session: Session,
    private readonly context: LoopContext,
  ) {
    context.health.programs.begin(session.frameUs, context.leadFrames);
  }

  /** While paused nothing is planned, and the frames that fall back raise no alarm. */
  setPaused(isPaused: boolean): void {
    const { health, leadFrames } = this.context;
    if (isPaused) health.programs.stop();
    else if (this.isPaused) health.programs.resume(this.session.frameUs, leadFrames);
    this.isPaused = isPaused;
  }

  stop(): void {
    this.isStopped = true;
    this.timer?.cancel();
    for (const { transfer } of this.bookings.values()) transfer?.abandon();
  }

  onStatus(status: Status): void {
    const { health, leadFrames } = this.context;
    health.recordStatus(status, this.hasRunProgram ? this.status : undefined);
    this.status = status;
    this.auditLiveProgram(status);
    health.programs.takeStatus(status, this.bookings.get(status.frame)?.state === 'begun');
    for (const [frame, booking] of this.bookings) {
      if (frame > status.frame) continue;
      booking.transfer?.abandon();
      const wasMissed = booking.state === 'ready' || booking.state === 'pushing';
      if (wasMissed) health.counters.programsLate++;
      if (wasMissed || frame < status.frame - leadFrames) this.bookings.delete(frame);
    }
    this.pushWhatIsDue();
  }

  onReport(report: Report): void {
    if (this.isPaused) return;
    const own = report.status.frame + this.context.leadFrames;
    // A report also stands in for lost ones before it, if their frames are still more than one away.
    const earliest = this.canReuseReports
      ? Math.max(this.lastWaitingFrame + 1, report.status.frame + 2)
      : own;
    for (let frame = Math.min(earliest, own); frame <= own; frame++) {
      this.waiting.push({ frame, report });
      this.context.health.programs.note(frame, CAUSES.slowPlan);
    }
    this.lastWaitingFrame = own;
    this.skipHopelessReports();
    if (!this.isPlanning) this.planNext();
  }

  /** Holds the board to the protocol: it runs what was committed, and nothing else. */
  private auditLiveProgram({ frame, programCrc }: Status): void {
    const { health, observer } = this.context;
    const booking = this.bookings.get(frame);
    if (booking?.transfer && booking.transfer.crc === programCrc) {
      booking.state = 'begun';
      this.hasRunProgram = true;
      health.counters.programsRun++;
      if (booking.checked.lapse === undefined) observer.guaranteedFrameBegan?.(frame);
      return;
    }
    // The previous host may have committed this far ahead.
    const mayBeInherited = frame < this.session.firstFrame + this.session.board.limits.banks;
    if (booking?.state === 'committed') {
      health.recordViolation(`the board did not run the program that it accepted for frame ${frame}`);
      this.bookings.delete(frame);
    } else if (programCrc !== undefined && !mayBeInherited) {
      health.recordViolation(`in frame ${frame} the board runs a program that this host did not commit`);
    }
  }

  /**
   * A newer report includes whatever an older one held, but an older one's frame falls back if it is skipped. So it
   * keeps its turn while a usual plan would still leave a whole frame for the push.
   */
  private skipHopelessReports(): void {
    const { waiting, session } = this;
    const { health } = this.context;
    if (waiting.length < 2) return;
    const readyAt =
      Math.max(this.currentFrame(), session.estimatedFrame()) + health.planUs.quantile(0.5) / session.frameUs;
    while (waiting.length > 1 && waiting[0].frame <= readyAt + 1) {
      waiting.shift();
      health.counters.reportsSkipped++;
    }
  }

  private planNext(): void {
    const { clock, planning, health, observer } = this.context;
    this.skipHopelessReports();
    const next = this.waiting.shift();
    if (!next) return;
    const { frame, report } = next;
    if (frame <= this.currentFrame()) {
      health.counters.reportsSkipped++;
      return;
    }
    const pipeline = [...this.bookings.keys()].filter((booked) => booked >= report.status.frame);
    const startUs = clock.nowUs();
    this.isPlanning = true;
    const lastPlanShare = this.lastPlanUs / this.session.frameUs;
    const job = {
      frame,
      reportFrame: report.status.frame,
      tables: report.tables,
      pipeline,
      lastPlanShare,
      lastPushShare: this.lastPushUs / this.session.frameUs,
      wantsView: observer.wantsView?.() ?? false,
    };
    planning.ask('decide', [job], (result) => {
      if (result.kind === 'program' && result.summary) this.context.summaryChanged(result.summary);
      if (this.isStopped) return;
      this.isPlanning = false;
      health.planUs.add((this.lastPlanUs = clock.nowUs() - startUs));
      this.book(frame, result);
      this.planNext();
    });
  }

  private book(frame: number, result: FrameResult): void {
    const { health, observer } = this.context;
    if (result.kind === 'violation') {
      health.recordViolation(`a plan failed its check and was not pushed: ${result.violations[0]}`);
      health.programs.note(frame, CAUSES.unchecked);
      return;
    }
    health.recordPlan(result);
    if (result.view !== undefined) observer.viewed?.(result.view);
    if (frame <= this.currentFrame()) {
      health.counters.programsLate++;
      return;
    }
    this.bookings.set(frame, { checked: result, state: 'ready' });
    health.programs.note(frame, CAUSES.slowPush);
    this.pushWhatIsDue();
  }

  /** The latest frame that has surely begun. */
  private currentFrame(): number {
    return Math.max(this.status?.frame ?? 0, Math.floor(this.session.estimatedFrame() - STATUS_GRACE));
  }

  private pushWhatIsDue(): void {
    const { session } = this;
    const current = this.currentFrame();
    this.timer?.cancel();
    for (const [frame, booking] of this.bookings) {
      if (frame <= current) booking.transfer?.abandon();
      else if (booking.state === 'ready' && frame < current + session.board.limits.banks)
        this.push(frame, booking);
    }
    // The next status normally comes first. This covers its loss.
    this.timer = this.context.clock.after(
      Math.max(STATUS_GRACE, current + 1 + 2 * STATUS_GRACE - session.estimatedFrame()) * session.frameUs,
      () => {
        this.pushWhatIsDue();
      },
    );
  }

  private push(frame: number, booking: Booking): void {
    const { clock, health } = this.context;
    const startUs = clock.nowUs();
    booking.state = 'pushing';
    booking.transfer = this.session.push(frame, booking.checked.program, {
      retried: () => {
        health.counters.retries++;
        health.programs.note(frame, CAUSES.uncommitted);
      },
      ended: (reply) => {
        if (reply.result === 'ok') health.pushUs.add((this.lastPushUs = clock.nowUs() - startUs));
        this.onCommitAnswered(frame, booking, reply);
      },
    });
  }

  private onCommitAnswered(frame: number, booking: Booking, reply: Reply): void {
    const { health } = this.context;
    health.programs.note(frame, causeAfter(reply));
    switch (reply.result) {
      case 'ok':
        booking.state = 'committed';
        health.marginUs.add(Math.max(0, frame - this.session.timeOf(reply)) * this.session.frameUs);
        return;
      case 'early':
        booking.state = 'ready';
        return;
      case 'late':
        health.counters.programsLate++;
        break;
      case 'taken':
        break;
      default:
        health.recordViolation(`the board refused the program for frame ${frame} as ${reply.result}`);
    }
    this.bookings.delete(frame);
  }
}

/** Why a frame falls back, if it does, after this answer to its commit. */
function causeAfter({ result }: Reply): string {
  if (result === 'ok') return CAUSES.ignored;
  return result === 'late' ? CAUSES.slowPush : CAUSES.refused(result);
}
