import { extended } from '../kernels/arrays.js';

/** Each event is its slot, its kind, and four numbers whose meaning the family gives. */
export const EVENT_WORDS = 6;

/** The events of a run, in order. */
export class EventLog {
  private buffer = new Int32Array(64 * EVENT_WORDS);
  private length = 0;

  get words(): Int32Array {
    return this.buffer.subarray(0, this.length);
  }

  add(slot: number, kind: number, a: number, b: number, c: number, d: number): void {
    const at = this.length;
    const buffer = (this.buffer = extended(this.buffer, (this.length += EVENT_WORDS)));
    buffer[at] = slot;
    buffer[at + 1] = kind;
    buffer[at + 2] = a;
    buffer[at + 3] = b;
    buffer[at + 4] = c;
    buffer[at + 5] = d;
  }

  clear(): void {
    this.length = 0;
  }
}

/** A trace as a board holds it: events are EVENT_WORDS numbers each. */
export interface TraceWindow {
  readonly firstSlot: number;
  readonly slots: number;
  readonly state: Int32Array;
  readonly events: Int32Array;
}
