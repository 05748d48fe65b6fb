import type { EventLog } from '../../machines/event-log.js';
import type { State } from '../../machines/state.js';
import { EVENT_KINDS, MISS, OVERFLOW, STALL, type EventKind } from './events.js';

export const FAULT_KINDS = ['skip-fetch', 'bank-conflict', 'swap-blocks'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** Strikes once, at the machine's first chance from `slot` on. */
export interface Fault {
  readonly kind: FaultKind;
  readonly slot: number;
}

export interface Failure {
  readonly kind: EventKind;
  readonly slot: number;
  readonly queue: number;
}

/** What a machine is built with: its state, and the means to tell what it does. */
export class Instruments {
  /** The slot being stepped, from 0. */
  slot = 0;
  /** Events are always counted, but kept only while this is set. */
  log: EventLog | undefined;
  /** By kind of event. */
  readonly counts = new Float64Array(EVENT_KINDS.length);
  /** High-water marks, in the order of the design's `gauges`. */
  readonly peaks: Int32Array;
  firstFailure: Failure | undefined;
  /** When the planted fault struck, if it has. */
  struckSlot: number | undefined;

  constructor(
    readonly state: State,
    gauges: number,
    readonly fault?: Fault,
  ) {
    this.peaks = new Int32Array(gauges);
  }

  emit(kind: number, queue: number, index: number, units: number, bank = 0): void {
    this.counts[kind]++;
    this.log?.add(this.slot, kind, queue, index, units, bank);
  }

  /** The machine must stay within its memory and go on stepping afterwards, however wrongly. */
  fail(kind: typeof MISS | typeof OVERFLOW | typeof STALL, queue: number): void {
    this.firstFailure ??= { kind: EVENT_KINDS[kind], slot: this.slot, queue };
    this.emit(kind, queue, 0, 0);
  }

  gauge(index: number, value: number): void {
    if (value > this.peaks[index]) this.peaks[index] = value;
  }

  /** Ask only when able to commit that fault at once. True means: do so. */
  strikes(kind: FaultKind): boolean {
    if (this.fault?.kind !== kind || this.slot < this.fault.slot || this.struckSlot !== undefined)
      return false;
    this.struckSlot = this.slot;
    return true;
  }
}
