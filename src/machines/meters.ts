import type { EventLog } from './event-log.js';

/** Strikes once, at the machine's first chance from `slot` on. */
export interface Fault {
  readonly kind: string;
  readonly slot: number;
}

export interface Failure {
  readonly kind: string;
  readonly slot: number;
  /** The queue or port at which it happened. */
  readonly queue: number;
}

/** What the supervisor reads of a running machine. */
export interface MeterFace {
  /** The slot being stepped, from 0. */
  slot: number;
  /** Events are always counted, but kept only while this is set. */
  log: EventLog | undefined;
  /** By kind of event. */
  readonly counts: Float64Array;
  /** High-water marks, in the order of the system's `gauges`. */
  readonly peaks: Int32Array;
  /** Running totals whose meaning the system gives. */
  readonly tallies?: Float64Array;
  firstFailure: Failure | undefined;
}

/** The means by which a machine tells what it does. Nothing here may change what it does next, but a fault. */
export class Meters implements MeterFace {
  slot = 0;
  log: EventLog | undefined;
  readonly counts: Float64Array;
  readonly peaks: Int32Array;
  readonly tallies: Float64Array;
  firstFailure: Failure | undefined;
  /** When the planted fault struck, if it has. */
  struckSlot: number | undefined;

  constructor(
    private readonly eventKinds: readonly string[],
    gauges: number,
    tallies: number,
    readonly fault?: Fault,
  ) {
    this.counts = new Float64Array(eventKinds.length);
    this.peaks = new Int32Array(gauges);
    this.tallies = new Float64Array(tallies);
  }

  emit(kind: number, a: number, b: number, c: number, d: number): void {
    this.counts[kind]++;
    this.log?.add(this.slot, kind, a, b, c, d);
  }

  /** The machine must stay within its memory and go on stepping afterwards, however wrongly. */
  fail(kind: number, queue: number): void {
    this.firstFailure ??= { kind: this.eventKinds[kind], slot: this.slot, queue };
    this.emit(kind, queue, 0, 0, 0);
  }

  gauge(index: number, value: number): void {
    if (value > this.peaks[index]) this.peaks[index] = value;
  }

  /** Ask only when able to commit that fault at once. True means: do so. */
  strikes(kind: string): boolean {
    if (this.fault?.kind !== kind || this.slot < this.fault.slot || this.struckSlot !== undefined)
      return false;
    this.struckSlot = this.slot;
    return true;
  }
}
