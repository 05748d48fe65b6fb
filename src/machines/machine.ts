// A machine decides every slot by itself, on a board or as the host's model of one.
import { EVENT_WORDS, EventLog, type TraceWindow } from './event-log.js';
import { Meters } from './meters.js';
import { replayOn, type Replay, type Violation } from './replay.js';
import { State } from './state.js';

const STRETCH_SLOTS = 16;

/** Since a machine was started. It holds the rest of what it was offered. */
export type CellCounts = Record<'offered' | 'delivered' | 'dropped', number>;

/** A `Source` gives it the stimuli of each slot. */
export interface Machine<Source = unknown> {
  readonly state: State;
  readonly meters: Meters;
  run(source: Source, slots: number): void;
  /** One of its design's `patterns`, or nothing if the name is empty. A `load` replaces the pattern's own. */
  pattern(name: string, seed: number, load?: number): Source;
  /** For a machine that has not run yet: takes the window's starting state and stimuli, and compares every event. */
  replay(window: TraceWindow): Replay;
  /** Absent if its patterns are tests of a memory, and not traffic. */
  cellCounts?(): CellCounts;
}

/** Judges a machine by its events alone. */
export interface Checker<Event> {
  readonly violation: Violation | undefined;
  take(event: Event): void;
  finish(endSlot: number): void;
}

/** A machine whose family has such a checker, and with that its replays and checked runs. */
export abstract class CheckedMachine<Source, Event> implements Machine<Source> {
  abstract readonly state: State;
  abstract readonly meters: Meters;
  private readonly log = new EventLog();

  abstract run(source: Source, slots: number): void;
  abstract pattern(name: string, seed: number, load?: number): Source;
  /** One that begins at the slot where the machine stands. */
  abstract createChecker(): Checker<Event>;
  protected abstract eventOf(words: readonly number[]): Event;
  /** Plays the stimuli among these events again. */
  protected abstract stimuliOf(events: Int32Array): Source;

  replay(window: TraceWindow): Replay {
    return replayOn(this, window, this.stimuliOf(window.events), () => {
      const checker = this.createChecker();
      this.tell(window.events, checker);
      checker.finish(window.firstSlot + window.slots);
      return checker.violation;
    });
  }

  runChecked(source: Source, slots: number, watch?: (event: Event) => void): Violation | undefined {
    const checker = this.createChecker();
    this.runWatched(source, slots, checker, watch);
    checker.finish(this.meters.slot);
    return checker.violation;
  }

  /** Hands over the events a stretch at a time, so that memory stays flat. */
  runWatched(source: Source, slots: number, checker?: Checker<Event>, watch?: (event: Event) => void): void {
    if (!checker && !watch) {
      this.run(source, slots);
      return;
    }
    const { log } = this;
    this.meters.log = log;
    for (let left = slots; left > 0; left -= STRETCH_SLOTS) {
      this.run(source, Math.min(left, STRETCH_SLOTS));
      this.tell(log.words, checker, watch);
      log.clear();
    }
    this.meters.log = undefined;
  }

  /** Gives the checker the events of a log. */
  tell(words: Int32Array, checker?: Checker<Event>, watch?: (event: Event) => void): void {
    for (let at = 0; at < words.length; at += EVENT_WORDS) {
      const event = this.eventOf([
        words[at],
        words[at + 1],
        words[at + 2],
        words[at + 3],
        words[at + 4],
        words[at + 5],
      ]);
      checker?.take(event);
      watch?.(event);
    }
  }
}
