// Whole traces, as `heddle solve` records them and `heddle verify` reads them.
import type { Trace, TraceVerdict } from '../contract/trace.js';
import { InputError, quote } from '../kernels/errors.js';
import type { MachineDesign } from './design.js';
import { EVENT_WORDS, EventLog, type TraceWindow } from './event-log.js';
import { Meters } from './meters.js';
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

/** Records a machine that has not yet been stepped. */
export function recordTrace(
  design: Omit<Configurable, 'bounds'>,
  setup: Setup,
  meters: Meters,
  play: () => void,
): Trace {
  const log = (meters.log = new EventLog());
  play();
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
