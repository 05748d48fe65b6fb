import { Meters, type Failure, type Fault } from '../../machines/meters.js';
import { State } from '../../machines/state.js';
import { VOCABULARY, type EventKind } from './events.js';
import type { FaultKind } from './part.js';

export type BufferFault = Fault & { readonly kind: FaultKind };
export type BufferFailure = Failure & { readonly kind: EventKind };

/** What a buffer's logic is built with: its state, and the means to tell what it does. */
export class BufferMeters extends Meters {
  readonly state = new State();
  declare firstFailure: BufferFailure | undefined;

  constructor(gauges: readonly string[], fault?: Fault) {
    super({ ...VOCABULARY, gauges }, 0, fault);
  }
}
