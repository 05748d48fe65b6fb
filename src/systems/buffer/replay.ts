import { InputError, requireInteger } from '../../kernels/errors.js';
import { EVENT_WORDS, EventLog } from '../event-log.js';
import {
  MAX_TRACE_SLOTS,
  toTrace,
  toWindow,
  type Trace,
  type TraceVerdict,
  type TraceWindow,
} from '../trace.js';
import { checkerFor } from './checker-renaming.js';
import type { TraceEvent, Violation } from './checker.js';
import type { BufferDesign, Parameters } from './design.js';
import { ARRIVAL, EVENT_KINDS, REQUEST } from './events.js';
import { prepareRun, type BufferRunOptions } from './experiment.js';
import { displayParameters, resolveParameters, type GivenParameters } from './parameters.js';
import { eventsOf, Runner, type Source } from './runner.js';

export interface Replay {
  /** The first slot in which the trace departs from the model. */
  readonly difference: Violation | undefined;
  /** What the checker, which knows no design, finds first. */
  readonly violation: Violation | undefined;
  /** The model's state after the last slot. */
  readonly endState: Int32Array;
}

/** Gives the model a window's starting state and stimuli, and compares every event. */
export function replayWindow(design: BufferDesign, parameters: Parameters, window: TraceWindow): Replay {
  const { firstSlot, slots, state, events } = window;
  requireWellFormed(window);
  const model = new Runner(design, parameters);
  if (firstSlot > 0 || state.length > 0) model.state.restore(state);
  model.instruments.slot = firstSlot;
  const checker = checkerFor(design.rules(parameters), {
    slot: firstSlot,
    ...model.machine.occupancy(),
  });
  for (const event of eventsOf(events)) checker.take(event);
  checker.advanceTo(firstSlot + slots);

  const log = (model.instruments.log = new EventLog());
  let refused: InputError | undefined;
  try {
    model.run(stimuliOf(events), slots);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refused = error;
  }
  const difference = firstDifference(events, log.words);
  // A stimulus that the model cannot take is bad input, unless the two had already parted.
  if (refused && !(difference && difference.slot < model.instruments.slot)) throw refused;
  return { difference, violation: checker.violation, endState: model.state.save() };
}

export function findingsOf({ difference, violation }: Replay): Violation[] {
  return [difference ?? [], violation ?? []].flat().sort((a, b) => a.slot - b.slot);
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

function requireWellFormed({ firstSlot, slots, events }: TraceWindow): void {
  requireInteger("a trace's slots", slots, 0, MAX_TRACE_SLOTS);
  for (let at = 0, earliest = firstSlot; at < events.length; earliest = events[at], at += EVENT_WORDS) {
    if (events[at] < earliest || events[at] >= firstSlot + slots) {
      throw new InputError(
        `event ${at / EVENT_WORDS}, of slot ${events[at]}, is out of order or outside the trace`,
      );
    }
    requireInteger(`the kind of event ${at / EVENT_WORDS}`, events[at + 1], 0, EVENT_KINDS.length - 1);
  }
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

function firstDifference(board: Int32Array, model: Int32Array): Violation | undefined {
  let word = 0;
  while (word < board.length && board[word] === model[word]) word++;
  if (word === board.length && word === model.length) return undefined;
  const at = word - (word % EVENT_WORDS);
  const [found, expected] = [board, model].map((words) =>
    [...eventsOf(words.subarray(at, at + EVENT_WORDS))].at(0),
  );
  const slot = Math.min(found?.slot ?? Infinity, expected?.slot ?? Infinity);
  const describe = (event: TraceEvent | undefined): string =>
    event?.slot === slot
      ? `${event.kind} (queue ${event.queue}, index ${event.index}, units ${event.units}, bank ${event.bank})`
      : 'nothing more';
  return { slot, message: `the board has ${describe(found)} where the model has ${describe(expected)}` };
}
