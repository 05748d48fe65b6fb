import { requireInteger } from '../../kernels/errors.js';
import { EVENT_WORDS, EventLog } from '../../machines/event-log.js';
import { findingsOf, replayOn } from '../../machines/replay.js';
import type { Replay } from '../../machines/design.js';
import {
  MAX_TRACE_SLOTS,
  toTrace,
  toWindow,
  type Trace,
  type TraceVerdict,
  type TraceWindow,
} from '../../contract/trace.js';
import { checkerFor } from './checker-renaming.js';
import type { BufferDesign, Parameters } from './design.js';
import { ARRIVAL, EVENT_KINDS, REQUEST } from './events.js';
import { prepareRun, type BufferRunOptions } from './runs.js';
import { displayParameters, resolveParameters, type GivenParameters } from './parameters.js';
import { eventsOf, Runner, type Source } from './machine.js';

const NAMES = { kinds: EVENT_KINDS, fields: ['queue', 'index', 'units', 'bank'] };

/** Gives the model a window's starting state and stimuli, and compares every event. */
export function replayWindow(design: BufferDesign, parameters: Parameters, window: TraceWindow): Replay {
  const { firstSlot, slots, events } = window;
  const model = new Runner(design, parameters);
  const stimuli = (count: number): void => {
    model.run(stimuliOf(events), count);
  };
  return replayOn({ state: model.state, meters: model.instruments }, window, NAMES, stimuli, () => {
    const checker = checkerFor(design.rules(parameters), { slot: firstSlot, ...model.machine.occupancy() });
    for (const event of eventsOf(events)) checker.take(event);
    checker.advanceTo(firstSlot + slots);
    return checker.violation;
  });
}

export function verifyBufferTrace(design: BufferDesign, trace: Trace): TraceVerdict {
  const findings = findingsOf(
    replayWindow(design, resolveParameters(design, trace.parameters), toWindow(trace, EVENT_KINDS)),
  );
  return {
    ok: findings.length === 0,
    slots: trace.slots,
    firstWrongSlot: findings.at(0)?.slot ?? null,
    violations: findings.map(({ slot, message }) => `slot ${slot}: ${message}`),
  };
}

export function recordTrace(design: BufferDesign, given: GivenParameters, options: BufferRunOptions): Trace {
  const { runner, source, slots } = prepareRun(design, given, options);
  const log = (runner.instruments.log = new EventLog());
  runner.run(source, requireInteger("a trace's slots", slots, 1, MAX_TRACE_SLOTS));
  const window = { firstSlot: 0, slots, state: new Int32Array(0), events: log.words };
  return toTrace(design.id, displayParameters(design, runner.parameters), window, EVENT_KINDS);
}

function stimuliOf(events: Int32Array): Source {
  let at = 0;
  return (slot, stimulus) => {
    for (; at < events.length && events[at] === slot; at += EVENT_WORDS) {
      if (events[at + 1] === ARRIVAL)
        [stimulus.arrival, stimulus.arrivalUnits] = [events[at + 2], events[at + 4]];
      if (events[at + 1] === REQUEST)
        [stimulus.request, stimulus.requestUnits] = [events[at + 2], events[at + 4]];
    }
  };
}
