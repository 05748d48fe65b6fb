import { quantile } from '../kernels/arrays.js';
import type { Clock } from '../link/clock.js';
import type { Status } from '../protocol/messages.js';
import { Alarms } from './alarms.js';
import type { CheckedProgram } from './decider.js';
import { ProgramWatch } from './program-watch.js';
import type { TrafficMeter } from './traffic-meter.js';

const BRIEF_ALARM_US = 2e6;
const VIOLATION_ALARM_US = 60e6;

/** The last few hundred values of a measurement. */
export class Recent {
  private readonly values = new Float64Array(256);
  private count = 0;

  add(value: number): void {
    this.values[this.count++ % this.values.length] = value;
  }

  quantile(share: number): number {
    return Math.round(quantile(this.values.subarray(0, this.count), share));
  }
}

/** What the loop has seen, across sessions: counters, timings and alarms. */
export class Health {
  readonly alarms: Alarms;
  readonly programs: ProgramWatch;
  readonly counters = {
    programsRun: 0,
    /** Planned, but not committed in time. */
    programsLate: 0,
    reportsSkipped: 0,
    retries: 0,
    unguaranteedFrames: 0,
    violations: 0,
    sessions: 0,
    boardReboots: 0,
  };
  /** From a whole report to its checked program. */
  readonly planUs = new Recent();
  /** From the first byte of a push to the answer to its commit. */
  readonly pushUs = new Recent();
  /** How long before its frame each program was committed, by the board's clock. */
  readonly marginUs = new Recent();
  status: Status | undefined;
  /** Made afresh for each session. */
  traffic: TrafficMeter | undefined;
  figures: Record<string, number | string> = {};
  firstViolation: string | undefined;

  constructor(clock: Clock, suspect: () => string | undefined) {
    this.alarms = new Alarms(clock);
    this.programs = new ProgramWatch(clock, this.alarms, suspect);
  }

  recordViolation(message: string): void {
    this.counters.violations++;
    this.firstViolation ??= message;
    this.alarms.raise('violation', message, VIOLATION_ALARM_US);
  }

  recordPlan({ figures, program, alarms, boardFaults, lapse, brokenPromise, tally }: CheckedProgram): void {
    this.figures = { ...figures, programBytes: program.length };
    for (const { id, message } of alarms) this.alarms.raise(id, message, BRIEF_ALARM_US);
    for (const fault of boardFaults) this.recordViolation(fault);
    if (tally) this.traffic?.takeTally(tally);
    if (lapse !== undefined) this.counters.unguaranteedFrames++;
    if (brokenPromise !== undefined)
      this.alarms.raise('guarantee-off', `the guarantee is off, because ${brokenPromise}`, BRIEF_ALARM_US);
  }

  /** `before` is the session's previous status, and is absent while the loop is still starting. */
  recordStatus(status: Status, before: Status | undefined): void {
    const { offered, delivered, dropped, queued } = status.cells;
    this.status = status;
    this.traffic?.takeStatus(status);
    const unaccounted = BigInt.asIntN(64, offered - delivered - dropped - queued);
    if (unaccounted !== 0n)
      this.recordViolation(`the board's counters leave ${unaccounted} cells unaccounted for`);
    if (before && dropped !== before.cells.dropped)
      this.alarms.raise('cells-dropped', 'cells are being dropped', BRIEF_ALARM_US);
  }
}
