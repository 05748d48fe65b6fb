import { InputError, quote } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { EVENT_WORDS, EventLog } from '../../machines/event-log.js';
import { State } from '../../machines/state.js';
import { checkerFor } from './checker-renaming.js';
import type { TraceEvent, Violation } from './checker.js';
import type { BufferDesign, BufferMachine, Parameters, Stimulus } from './design.js';
import { ARRIVAL, EVENT_KINDS, REQUEST } from './events.js';
import { Instruments, type Fault } from './instruments.js';

/** Slots and each queue's units are counted in 32 bits. */
export const MAX_SLOTS = 2 ** 30;

export type Source = (slot: number, stimulus: Stimulus) => void;

/** One machine of a design, with its state and instruments. */
export class Runner {
  readonly state = new State();
  readonly instruments: Instruments;
  readonly machine: BufferMachine;
  private readonly stimulus: Stimulus = { arrival: -1, arrivalUnits: 1, request: -1, requestUnits: 1 };

  constructor(
    readonly design: BufferDesign,
    readonly parameters: Parameters,
    fault?: Fault,
  ) {
    if (fault && !design.faults.includes(fault.kind))
      throw new InputError(`${design.id} cannot commit the fault ${fault.kind}`);
    this.instruments = new Instruments(this.state, design.gauges.length, fault);
    this.machine = design.create(parameters, this.instruments);
  }

  pattern(name: string, seed = 1): Source {
    const { id, patterns } = this.design;
    if (Object.hasOwn(patterns, name)) return patterns[name](this.parameters, this.machine, new Random(seed));
    throw new InputError(`${id} has no pattern ${quote(name)}; it has ${Object.keys(patterns).join(', ')}`);
  }

  run(source: Source, slots: number): void {
    const { instruments, machine, stimulus } = this;
    const { queues } = this.parameters;
    try {
      for (const end = instruments.slot + slots; instruments.slot < end; instruments.slot++) {
        stimulus.arrival = stimulus.request = -1;
        stimulus.arrivalUnits = stimulus.requestUnits = 1;
        source(instruments.slot, stimulus);
        const { arrival, request } = stimulus;
        if (arrival >= queues || request >= queues)
          throw new InputError(`there is no queue ${Math.max(arrival, request)}`);
        if (arrival >= 0) instruments.emit(ARRIVAL, arrival, 0, stimulus.arrivalUnits);
        if (request >= 0) instruments.emit(REQUEST, request, 0, stimulus.requestUnits);
        machine.step(stimulus);
      }
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`slot ${instruments.slot}: ${error.message}`)
        : error;
    }
  }

  /** Runs with the checker looking on, a stretch at a time so that memory stays flat. */
  runChecked(source: Source, slots: number, onEvent?: (event: TraceEvent) => void): Violation | undefined {
    const { instruments } = this;
    const checker = checkerFor(this.design.rules(this.parameters), {
      slot: instruments.slot,
      ...this.machine.occupancy(),
    });
    const log = (instruments.log = new EventLog());
    for (let left = slots; left > 0; left -= CHECKED_STRETCH) {
      this.run(source, Math.min(left, CHECKED_STRETCH));
      for (const event of eventsOf(log.words)) {
        checker.take(event);
        onEvent?.(event);
      }
      log.clear();
    }
    checker.advanceTo(instruments.slot);
    instruments.log = undefined;
    return checker.violation;
  }

  peaks(): Record<string, number> {
    return Object.fromEntries(this.design.gauges.map((name, index) => [name, this.instruments.peaks[index]]));
  }
}

const CHECKED_STRETCH = 1024;

/** Plays a list from slot 0, and is idle after it. */
export function listed(stimuli: readonly Partial<Stimulus>[]): Source {
  return (slot, stimulus) => Object.assign(stimulus, stimuli[slot]);
}

export function* eventsOf(words: Int32Array): Generator<TraceEvent> {
  for (let at = 0; at < words.length; at += EVENT_WORDS) {
    const kind = EVENT_KINDS[words[at + 1]];
    yield {
      slot: words[at],
      kind,
      queue: words[at + 2],
      index: words[at + 3],
      units: words[at + 4],
      bank: words[at + 5],
    };
  }
}
