import type { Clock, Timer } from '../link/clock.js';
import type { Status } from '../protocol/messages.js';
import type { Alarms } from './alarms.js';

/** Why a frame had no program, by the step of the loop at which it stopped. */
export const CAUSES = {
  uncommissioned: 'the board has answered, but the planning thread has not finished preparing for it',
  silent: 'the board answers requests, but sends no reports; check the firmware',
  torn: "the board's reports do not arrive whole; check the link, and that the firmware sends every part that its status counts",
  slowPlan: 'the programs are late, because planning takes too long or the host stalls',
  unchecked: 'the plans fail their check, and are not pushed',
  slowPush: 'the programs are late, because planning and pushing together take too long',
  uncommitted:
    'the programs are not committed, because they reach the board damaged or too slowly, or it does not answer',
  refused: (result: string): string => `the board refuses the programs as "${result}"`,
  ignored: 'the board accepts the programs, and then does not run them',
  cutShort: 'each session ends before its first program; the board may be resetting, or have a second host',
};

/** How long programs may stay away before that is an alarm: this long, plus the lead and SPARE_FRAMES. */
const PATIENCE_US = 2e6;
const SPARE_FRAMES = 4;
const COMMISSIONING_PATIENCE_US = 10e6;
const LEAST_TICK_US = 100_000;
const MOST_FRUITLESS_SESSIONS = 4;
/** The fallback alarm needs this share of roughly the last FALLBACK_MEMORY_FRAMES. */
const FALLBACK_ALARM_SHARE = 0.1;
const FALLBACK_MEMORY_FRAMES = 64;
const CAUSE_MEMORY_FRAMES = 8;
/** Stray misses have mixed causes, and each new message is a line in the log. */
const FALLBACK_REWORDING_US = 10e6;

interface Watched {
  readonly leadFrames: number;
  readonly frameUs: number;
  readonly patienceFrames: number;
  last: Status | undefined;
  /** The first frame that a program could have reached. */
  firstDueFrame: number;
  hasRun: boolean;
  /** Counted in ticks and not in time, so that a stalled host does not blame the board. */
  silentFrames: number;
}

/** Judges whether programs are running, and raises `fallback` and `no-programs`, with the cause, when they are not. */
export class ProgramWatch {
  private watched: Watched | undefined;
  private timer: Timer | undefined;
  /** For each coming frame, the cause if it should fall back now. */
  private readonly reached = new Map<number, string>();
  private readonly recentCauses = new Map<string, number>();
  private cause = CAUSES.slowPlan;
  /** Frames without a program less frames with one, as a share of the patience. It outlives a session. */
  private arrears = 0;
  private isInArrears = false;
  private fallbackShare = 0;
  private rewordAtUs = 0;
  private isResuming = false;
  private suspicion: string | undefined;

  /** `suspect` gives what else may be wrong with the link, if anything. It is slow, so it is asked once an alarm. */
  constructor(
    private readonly clock: Clock,
    private readonly alarms: Alarms,
    private readonly suspect: () => string | undefined,
  ) {}

  /** Whether the board runs this host's programs in most frames. After a pause it is given the time to. */
  get isRunning(): boolean {
    const { watched } = this;
    return watched !== undefined && (watched.hasRun || this.isResuming) && !this.isStarved(watched);
  }

  /** A board has answered, and `begin` or `stop` should follow soon. */
  awaitCommissioning(): void {
    this.stop();
    if (this.isInArrears) this.raiseNoPrograms(this.cause);
    this.timer = this.clock.after(COMMISSIONING_PATIENCE_US, () => {
      this.raiseNoPrograms(CAUSES.uncommissioned);
    });
  }

  /** Programs are expected from now on. */
  begin(frameUs: number, leadFrames: number): void {
    this.stop();
    this.isResuming = false;
    this.watched = {
      leadFrames,
      frameUs,
      patienceFrames: PATIENCE_US / frameUs + leadFrames + SPARE_FRAMES,
      last: undefined,
      firstDueFrame: Infinity,
      hasRun: false,
      silentFrames: 0,
    };
    this.updateAlarms(this.watched);
    this.awaitTick(this.watched);
  }

  /** The same after a pause, and what went wrong before it no longer counts. */
  resume(frameUs: number, leadFrames: number): void {
    this.isInArrears = false;
    this.arrears = this.fallbackShare = 0;
    this.begin(frameUs, leadFrames);
    this.isResuming = true;
  }

  /** No programs are expected: planning is paused, or another alarm says that there is no board to drive. */
  stop(): void {
    this.timer?.cancel();
    this.watched = this.suspicion = undefined;
    this.reached.clear();
    this.rewordAtUs = 0;
    this.alarms.clear('fallback');
    this.alarms.clear('no-programs');
  }

  sessionEnded(): void {
    if (this.watched?.hasRun === false) {
      this.addArrears(1 / MOST_FRUITLESS_SESSIONS);
      this.blame(CAUSES.cutShort);
    }
    this.stop();
  }

  /** The frame's program has got as far as the step that `cause` speaks of. */
  note(frame: number, cause: string): void {
    if (this.watched) this.reached.set(frame, cause);
  }

  takeStatus(status: Status, runsOurProgram: boolean): void {
    const { watched, reached } = this;
    if (!watched) return;
    const { last } = watched;
    if (!last) watched.firstDueFrame = status.frame + watched.leadFrames;
    if (runsOurProgram) this.blame(undefined);
    else if (status.frame >= watched.firstDueFrame) this.blame(reached.get(status.frame) ?? CAUSES.torn);
    for (const frame of reached.keys()) if (frame <= status.frame) reached.delete(frame);

    if (last) {
      const frames = status.frame - last.frame;
      const missed = status.fallbackFrames - last.fallbackFrames;
      const run = runsOurProgram ? Math.max(1, frames - missed) : 0;
      this.addArrears((frames - 2 * run) / watched.patienceFrames);
      // The frames before the first program are no fault, unless it is overdue.
      if (watched.hasRun || this.isInArrears)
        this.fallbackShare +=
          (missed / frames - this.fallbackShare) * Math.min(1, frames / FALLBACK_MEMORY_FRAMES);
    }
    watched.last = status;
    watched.hasRun ||= runsOurProgram;
    watched.silentFrames = 0;
    this.updateAlarms(watched);
  }

  private awaitTick(watched: Watched): void {
    const tickUs = Math.max(LEAST_TICK_US, watched.frameUs);
    this.timer = this.clock.after(tickUs, () => {
      watched.silentFrames += tickUs / watched.frameUs;
      this.updateAlarms(watched);
      this.awaitTick(watched);
    });
  }

  private addArrears(share: number): void {
    this.arrears = Math.max(0, Math.min(1, this.arrears + share));
    this.isInArrears = this.isInArrears ? this.arrears > 0.5 : this.arrears === 1;
  }

  /** The named cause gives way only to one that is twice as common. */
  private blame(cause: string | undefined): void {
    const { recentCauses } = this;
    for (const [each, weight] of recentCauses) {
      if (weight < 0.01) recentCauses.delete(each);
      else recentCauses.set(each, weight * (1 - 1 / CAUSE_MEMORY_FRAMES));
    }
    if (cause === undefined) return;
    const weight = 1 + (recentCauses.get(cause) ?? 0);
    recentCauses.set(cause, weight);
    if (weight > 2 * (recentCauses.get(this.cause) ?? 0)) this.cause = cause;
  }

  private isStarved(watched: Watched): boolean {
    return this.isInArrears || isSilent(watched);
  }

  private raiseNoPrograms(cause: string): void {
    const causes = [cause, this.suspicion].filter(Boolean).join('. Also, ');
    this.alarms.raise('no-programs', `programs are not running: ${causes}`);
  }

  private updateAlarms(watched: Watched): void {
    const { alarms } = this;
    if (this.fallbackShare < FALLBACK_ALARM_SHARE) {
      alarms.clear('fallback');
      this.rewordAtUs = 0;
    } else if (this.clock.nowUs() >= this.rewordAtUs) {
      alarms.raise(
        'fallback',
        `programs are missing their frames, so the board plays its fallback: ${this.cause}`,
      );
      this.rewordAtUs = this.clock.nowUs() + FALLBACK_REWORDING_US;
    }
    if (this.isStarved(watched)) {
      this.suspicion ??= this.suspect() ?? '';
      this.raiseNoPrograms(isSilent(watched) ? CAUSES.silent : this.cause);
    } else {
      this.suspicion = undefined;
      alarms.clear('no-programs');
    }
  }
}

function isSilent({ silentFrames, patienceFrames }: Watched): boolean {
  return silentFrames >= patienceFrames;
}
