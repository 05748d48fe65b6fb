import { z } from 'zod';
import type { Emulation } from '../contract/board.js';
import { hasKey } from '../contract/catalogue.js';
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

/** What a family's machines tell of themselves. A place in a list is a number on the wire, so new ones go at the end. */
export interface Vocabulary {
  readonly eventKinds: readonly string[];
  /** What an event's four numbers are called. */
  readonly eventFields: readonly string[];
  /** The kinds by which a machine reports that it broke its promise. */
  readonly failureKinds: readonly string[];
  /** High-water marks, at most 16. */
  readonly gauges: readonly string[];
}

/** The faults that any switch of cells can be made to commit. */
export const CELL_FAULTS = ['lose-cell', 'wrong-output'] as const;

/** The means by which a machine tells what it does. Nothing here may change what it does next, but a fault. */
export class Meters {
  /** The slot being stepped, from 0. */
  slot = 0;
  /** Events are always counted, but kept only while this is set. */
  log: EventLog | undefined;
  /** By kind of event, and by gauge. */
  readonly counts: Float64Array;
  readonly peaks: Int32Array;
  /** Running totals whose meaning the family gives. */
  readonly tallies: Float64Array;
  firstFailure: Failure | undefined;
  /** When the planted fault struck, if it has. */
  struckSlot: number | undefined;

  constructor(
    readonly vocabulary: Vocabulary,
    tallies: number,
    readonly fault?: Fault,
  ) {
    this.counts = new Float64Array(vocabulary.eventKinds.length);
    this.peaks = new Int32Array(vocabulary.gauges.length);
    this.tallies = new Float64Array(tallies);
  }

  emit(kind: number, a: number, b: number, c: number, d = 0): void {
    this.counts[kind]++;
    this.log?.add(this.slot, kind, a, b, c, d);
  }

  /** The machine must stay within its memory and go on stepping afterwards, however wrongly. */
  fail(kind: number, queue: number): void {
    this.firstFailure ??= { kind: this.vocabulary.eventKinds[kind], slot: this.slot, queue };
    this.emit(kind, queue, 0, 0, 0);
  }

  gauge(index: number, value: number): void {
    if (value > this.peaks[index]) this.peaks[index] = value;
  }

  peaksByGauge(): Record<string, number> {
    return Object.fromEntries(this.vocabulary.gauges.map((name, index) => [name, this.peaks[index]]));
  }

  /** Leaves out the kinds that occurred fewer than `least` times. */
  countsByKind(least = 1): Record<string, number> {
    const counts = this.vocabulary.eventKinds.map((kind, index) => [kind, this.counts[index]] as const);
    return Object.fromEntries(counts.filter(([, times]) => times >= least));
  }

  /** Ask only when able to commit that fault at once. True means: do so. */
  strikes(kind: string): boolean {
    if (this.fault?.kind !== kind || this.slot < this.fault.slot || this.struckSlot !== undefined)
      return false;
    this.struckSlot = this.slot;
    return true;
  }
}

export function faultSchema(kinds: readonly string[]): z.ZodType {
  return z
    .strictObject({ kind: z.enum(kinds), slot: z.int().min(0) })
    .describe('Committed once, at the first chance from this slot on')
    .optional();
}

/** Those of an emulated board's faults that a machine can commit, under whichever key they were given. */
export function machineFaults({ faults }: Emulation): Fault[] {
  return Object.values(faults).filter((fault): fault is Fault => hasKey(fault, 'kind'));
}
