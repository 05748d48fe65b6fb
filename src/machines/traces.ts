// Whole traces, as `heddle solve` records them and `heddle verify` reads them.
import { MAX_TRACE_SLOTS, type Trace, type TraceVerdict } from '../contract/trace.js';
import { InputError, quote, requireInteger } from '../kernels/errors.js';
import type { MachineDesign } from './design.js';
import { EVENT_WORDS, EventLog, type TraceWindow } from './event-log.js';
import type { Machine } from './machine.js';
import { findingsOf } from './replay.js';
import { displaySetup, resolveSetup, type Configurable, type Setup } from './setup.js';

export function verifySlotTrace(design: MachineDesign, trace: Trace): TraceVerdict {
  const setup = resolveSetup(design, trace.parameters);
  const findings = findingsOf(design.start(setup).replay(toWindow(trace, design.eventKinds)));
  return {
    ok: findings.length === 0,
    slots: trace.slots,
    firstWrongSlot: findings.at(0)?.slot ?? null,
    violations: findings.map(({ slot, message }) => `slot ${slot}: ${message}`),
  };
}

/** A machine that has not yet been stepped, and the traffic that it is to be run on. */
export interface Experiment<Runs extends Machine> {
  readonly design: Omit<Configurable, 'bounds'>;
  readonly setup: Setup;
  readonly machine: Runs;
  readonly source: ReturnType<Runs['pattern']>;
  readonly slots: number;
}

/** `goOn` may run it further. */
export function recordTrace(
  { design, setup, machine, source, slots }: Experiment<Machine>,
  goOn?: () => void,
): Trace {
  const { meters } = machine;
  const log = (meters.log = new EventLog());
  machine.run(source, requireInteger("a trace's slots", slots, 1, MAX_TRACE_SLOTS));
  goOn?.();
  const window = { firstSlot: 0, slots: meters.slot, state: new Int32Array(0), events: log.words };
  return toTrace(design.id, displaySetup(design, setup), window, meters.vocabulary.eventKinds);
}

export function toTrace(
  system: string,
  parameters: Trace['parameters'],
  window: TraceWindow,
  kinds: readonly string[],
): Trace {
  const { firstSlot, slots, state, events: words } = window;
  const events = Array.from({ length: words.length / EVENT_WORDS }, (_, index): Trace['events'][number] => {
    const [slot, kind, a, b, c, d] = words.subarray(index * EVENT_WORDS);
    return [slot, kinds[kind], a, b, c, d];
  });
  return {
    format: 'heddle-trace',
    version: 1,
    system,
    parameters,
    firstSlot,
    slots,
    state: Array.from(state),
    events,
  };
}

export function toWindow({ firstSlot, slots, state, events }: Trace, kinds: readonly string[]): TraceWindow {
  const words = new Int32Array(events.length * EVENT_WORDS);
  events.forEach(([slot, kind, ...numbers], index) => {
    if (!kinds.includes(kind))
      throw new InputError(`events[${index}]: ${quote(kind)} is not one of ${kinds.join(', ')}`);
    words.set([slot, kinds.indexOf(kind), ...numbers], index * EVENT_WORDS);
  });
  return { firstSlot, slots, state: Int32Array.from(state), events: words };
}
