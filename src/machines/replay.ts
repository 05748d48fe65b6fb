import { MAX_TRACE_SLOTS } from '../contract/trace.js';
import { InputError, requireInteger } from '../kernels/errors.js';
import { EVENT_WORDS, EventLog, type TraceWindow } from './event-log.js';
import { Meters, type Vocabulary } from './meters.js';
import { State } from './state.js';

export interface Violation {
  readonly slot: number;
  readonly message: string;
}

export interface Replay {
  /** The first slot in which the trace departs from the model. */
  readonly difference: Violation | undefined;
  /** What the checker, which shares no code with the model, finds first. */
  readonly violation: Violation | undefined;
  /** The model's state after the last slot. */
  readonly endState: Int32Array;
  /** What the window shows of the traffic. Both are published until the next window replaces them. */
  readonly figures?: Readonly<Record<string, number>>;
  readonly alarms?: readonly { readonly id: string; readonly message: string }[];
}

/**
 * Gives a fresh model a window's starting state, and compares every event. `stimuli` are the window's,
 * and `check` is the family's independent checker.
 */
export function replayOn<Source>(
  model: { readonly state: State; readonly meters: Meters; run(source: Source, slots: number): void },
  window: TraceWindow,
  stimuli: Source,
  check: () => Violation | undefined,
): Replay {
  const { firstSlot, slots, state, events } = window;
  const names = model.meters.vocabulary;
  requireWellFormed(window, names);
  if (firstSlot > 0 || state.length > 0) model.state.restore(state);
  model.meters.slot = firstSlot;
  const violation = check();
  const log = (model.meters.log = new EventLog());
  let refused: InputError | undefined;
  try {
    model.run(stimuli, slots);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refused = error;
  }
  const difference = firstDifference(events, log.words, names);
  // A stimulus that the model cannot take is bad input, unless the two had already parted.
  if (refused && !(difference && difference.slot < model.meters.slot)) throw refused;
  return { difference, violation, endState: model.state.save() };
}

export function findingsOf({ difference, violation }: Pick<Replay, 'difference' | 'violation'>): Violation[] {
  return inOrder(difference, violation);
}

export function inOrder(...violations: (Violation | undefined)[]): Violation[] {
  return violations.flatMap((each) => each ?? []).sort((a, b) => a.slot - b.slot);
}

function requireWellFormed(
  { firstSlot, slots, events }: TraceWindow,
  { eventKinds: kinds }: Vocabulary,
): void {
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

function firstDifference(board: Int32Array, model: Int32Array, names: Vocabulary): Violation | undefined {
  let word = 0;
  while (word < board.length && board[word] === model[word]) word++;
  if (word === board.length && word === model.length) return undefined;
  const at = word - (word % EVENT_WORDS);
  const slot = Math.min(board.at(at) ?? Infinity, model.at(at) ?? Infinity);
  const describe = (words: Int32Array): string => {
    if (words[at] !== slot) return 'nothing more';
    const fields = names.eventFields.map((name, index) => `${name} ${words[at + 2 + index]}`);
    return `${names.eventKinds[words[at + 1]]} (${fields.join(', ')})`;
  };
  return { slot, message: `the board has ${describe(board)} where the model has ${describe(model)}` };
}
