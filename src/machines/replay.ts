import { InputError, requireInteger } from '../kernels/errors.js';
import { EVENT_WORDS, EventLog } from './event-log.js';
import {
  MAX_TRACE_SLOTS,
  toTrace,
  toWindow,
  type Trace,
  type TraceVerdict,
  type TraceWindow,
} from '../contract/trace.js';
import { displaySetup, resolveSetup, type Setup } from './setup.js';
import type { Player, Replay, SlotRun, SlotSystem, Violation } from './design.js';

/** What an event's kinds and its four numbers are called. */
export interface EventNames {
  readonly kinds: readonly string[];
  readonly fields: readonly string[];
}

/**
 * Gives a fresh model a window's starting state, and compares every event. `stimuli` plays the window's stimuli
 * on that model, and `check` is the family's independent checker.
 */
export function replayOn(
  model: Pick<SlotRun, 'state' | 'meters'>,
  window: TraceWindow,
  names: EventNames,
  stimuli: Player,
  check: () => Violation | undefined,
): Replay {
  const { firstSlot, slots, state, events } = window;
  requireWellFormed(window, names);
  if (firstSlot > 0 || state.length > 0) model.state.restore(state);
  model.meters.slot = firstSlot;
  const violation = check();
  const log = (model.meters.log = new EventLog());
  let refused: InputError | undefined;
  try {
    stimuli(slots);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refused = error;
  }
  const difference = firstDifference(events, log.words, names);
  // A stimulus that the model cannot take is bad input, unless the two had already parted.
  if (refused && !(difference && difference.slot < model.meters.slot)) throw refused;
  return { difference, violation, endState: model.state.save() };
}

export function findingsOf({ difference, violation }: Replay): Violation[] {
  return [difference ?? [], violation ?? []].flat().sort((a, b) => a.slot - b.slot);
}

export function verifySlotTrace(system: SlotSystem, trace: Trace): TraceVerdict {
  const setup = resolveSetup(system, trace.parameters);
  const findings = findingsOf(system.replay(setup, toWindow(trace, system.eventKinds)));
  return {
    ok: findings.length === 0,
    slots: trace.slots,
    firstWrongSlot: findings.at(0)?.slot ?? null,
    violations: findings.map(({ slot, message }) => `slot ${slot}: ${message}`),
  };
}

/** Records a machine that has not yet been stepped. */
export function recordTrace(
  system: SlotSystem,
  setup: Setup,
  meters: SlotRun['meters'],
  play: () => void,
): Trace {
  const log = (meters.log = new EventLog());
  play();
  const window = { firstSlot: 0, slots: meters.slot, state: new Int32Array(0), events: log.words };
  return toTrace(system.id, displaySetup(system, setup), window, system.eventKinds);
}

function requireWellFormed({ firstSlot, slots, events }: TraceWindow, { kinds }: EventNames): void {
  requireInteger("a trace's slots", slots, 0, MAX_TRACE_SLOTS);
  for (let at = 0, earliest = firstSlot; at < events.length; earliest = events[at], at += EVENT_WORDS) {
    if (events[at] < earliest || events[at] >= firstSlot + slots) {
      throw new InputError(
        `event ${at / EVENT_WORDS}, of slot ${events[at]}, is out of order or outside the trace`,
      );
    }
    if (events[at + 1] >>> 0 >= kinds.length)
      requireInteger(`the kind of event ${at / EVENT_WORDS}`, events[at + 1], 0, kinds.length - 1);
  }
}

function firstDifference(board: Int32Array, model: Int32Array, names: EventNames): Violation | undefined {
  let word = 0;
  while (word < board.length && board[word] === model[word]) word++;
  if (word === board.length && word === model.length) return undefined;
  const at = word - (word % EVENT_WORDS);
  const slot = Math.min(board.at(at) ?? Infinity, model.at(at) ?? Infinity);
  const describe = (words: Int32Array): string => {
    if (words[at] !== slot) return 'nothing more';
    const fields = names.fields.map((name, index) => `${name} ${words[at + 2 + index]}`);
    return `${names.kinds[words[at + 1]]} (${fields.join(', ')})`;
  };
  return { slot, message: `the board has ${describe(board)} where the model has ${describe(model)}` };
}
