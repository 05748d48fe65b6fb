import { InputError, quote } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { EVENT_WORDS } from '../../machines/event-log.js';
import { CheckedMachine, type Checker } from '../../machines/machine.js';
import type { Fault } from '../../machines/meters.js';
import type { Parameters } from '../../machines/setup.js';
import { State } from '../../machines/state.js';
import { checkerFor } from './checker-renaming.js';
import type { TraceEvent } from './checker.js';
import type { BufferDesign, BufferLogic, Stimulus } from './design.js';
import { ARRIVAL, EVENT_KINDS, REQUEST } from './events.js';
import { BufferMeters } from './meters.js';

/** Slots and each queue's units are counted in 32 bits. */
export const MAX_SLOTS = 2 ** 30;

export type Source = (slot: number, stimulus: Stimulus) => void;

export class BufferMachine extends CheckedMachine<Source, TraceEvent> {
  readonly state: State;
  readonly meters: BufferMeters;
  readonly logic: BufferLogic;
  private readonly stimulus: Stimulus = { arrival: -1, arrivalUnits: 1, request: -1, requestUnits: 1 };

  constructor(
    readonly design: BufferDesign,
    readonly parameters: Parameters,
    fault?: Fault,
  ) {
    super();
    if (fault && !design.faults.some((kind) => kind === fault.kind))
      throw new InputError(`${design.id} cannot commit the fault ${fault.kind}`);
    this.meters = new BufferMeters(design.gauges, fault);
    this.state = this.meters.state;
    this.logic = design.create(parameters, this.meters);
  }

  pattern(name: string, seed = 1): Source {
    if (name === '') return () => undefined;
    const { id, patterns } = this.design;
    if (Object.hasOwn(patterns, name)) return patterns[name](this.parameters, this.logic, new Random(seed));
    throw new InputError(`${id} has no pattern ${quote(name)}; it has ${Object.keys(patterns).join(', ')}`);
  }

  run(source: Source, slots: number): void {
    const { meters, logic, stimulus } = this;
    const { queues } = this.parameters;
    try {
      for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
        stimulus.arrival = stimulus.request = -1;
        stimulus.arrivalUnits = stimulus.requestUnits = 1;
        source(meters.slot, stimulus);
        const { arrival, request } = stimulus;
        if (arrival >= queues || request >= queues)
          throw new InputError(`there is no queue ${Math.max(arrival, request)}`);
        if (arrival >= 0) meters.emit(ARRIVAL, arrival, 0, stimulus.arrivalUnits);
        if (request >= 0) meters.emit(REQUEST, request, 0, stimulus.requestUnits);
        logic.step(stimulus);
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(`slot ${meters.slot}: ${error.message}`) : error;
    }
  }

  createChecker(): Checker<TraceEvent> {
    return checkerFor(this.design.rules(this.parameters), {
      slot: this.meters.slot,
      ...this.logic.occupancy(),
    });
  }

  protected eventOf([slot, kind, queue, index, units, bank]: readonly number[]): TraceEvent {
    return { slot, kind: EVENT_KINDS[kind], queue, index, units, bank };
  }

  protected stimuliOf(events: Int32Array): Source {
    let at = 0;
    return (slot, stimulus) => {
      for (; at < events.length && events[at] === slot; at += EVENT_WORDS) {
        const [kind, queue, units] = [events[at + 1], events[at + 2], events[at + 4]];
        if (kind === ARRIVAL) [stimulus.arrival, stimulus.arrivalUnits] = [queue, units];
        if (kind === REQUEST) [stimulus.request, stimulus.requestUnits] = [queue, units];
      }
    };
  }
}

/** Plays a list from slot 0, and is idle after it. */
export function listed(stimuli: readonly Partial<Stimulus>[]): Source {
  return (slot, stimulus) => Object.assign(stimulus, stimuli[slot]);
}
