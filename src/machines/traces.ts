// Whole traces, as `heddle solve` records them and `heddle verify` reads them.
import { toTrace, toWindow, type Trace, type TraceVerdict } from '../contract/trace.js';
import type { MachineDesign } from './design.js';
import { EventLog } from './event-log.js';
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
