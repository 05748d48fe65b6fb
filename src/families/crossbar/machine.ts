import { InputError } from '../../kernels/errors.js';
import { EVENT_WORDS } from '../../machines/event-log.js';
import { CheckedMachine, type CellCounts } from '../../machines/machine.js';
import { Meters, type Fault } from '../../machines/meters.js';
import { LINE_PATTERNS } from '../../machines/patterns.js';
import type { Setup } from '../../machines/setup.js';
import { State } from '../../machines/state.js';
import { SwitchChecker, type SwitchEvent, type SwitchRules } from './checker.js';
import type { CrossbarDesign } from './design.js';
import { ARRIVAL, DEPART, EVENT_KINDS, LOSS, REFUSAL } from './events.js';
import { Ledger, type CrossbarLogic } from './logic/ledger.js';
import { ALL_PATTERNS, namedSource, type Source } from './patterns.js';

export function patternsOf({ takesBursts }: CrossbarDesign): string[] {
  return takesBursts ? ALL_PATTERNS : LINE_PATTERNS;
}

export class CrossbarMachine extends CheckedMachine<Source, SwitchEvent> {
  readonly rules: SwitchRules;
  readonly ledger: Ledger;
  readonly state: State;
  readonly meters: Meters;
  readonly logic: CrossbarLogic;

  constructor(
    private readonly design: CrossbarDesign,
    { parameters }: Setup,
    fault?: Fault,
  ) {
    super();
    const { ports, queueCells, inputCells } = parameters;
    this.rules = { ports, ...design.rules(parameters) };
    this.ledger = new Ledger(ports, queueCells, inputCells, fault);
    this.state = this.ledger.state;
    this.meters = this.ledger.meters;
    this.logic = design.create(this.ledger, parameters);
  }

  pattern(name: string, seed: number, load?: number): Source {
    return name === ''
      ? () => undefined
      : namedSource(patternsOf(this.design), this.rules.ports, name, seed, load);
  }

  cellCounts(): CellCounts {
    const { counts } = this.meters;
    const dropped = counts[REFUSAL] + counts[LOSS];
    return { offered: counts[ARRIVAL] + dropped, delivered: counts[DEPART], dropped };
  }

  run(source: Source, slots: number): void {
    const { meters, logic } = this;
    for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
      source(meters.slot, logic);
      logic.step();
    }
  }

  createChecker(): SwitchChecker {
    return new SwitchChecker(this.rules, this.meters.slot);
  }

  protected eventOf([slot, kind, input, output, index, detail]: readonly number[]): SwitchEvent {
    return { slot, kind: EVENT_KINDS[kind], input, output, index, detail };
  }

  protected stimuliOf(events: Int32Array): Source {
    const { ports } = this.rules;
    let at = 0;
    let hasBegun = false;
    return (slot, logic) => {
      if (!hasBegun && this.logic.isInRange?.() === false)
        throw new InputError('the starting state is not one that this switch can be in');
      hasBegun = true;
      for (let last = -1; at < events.length && events[at] === slot; at += EVENT_WORDS) {
        if (events[at + 1] > LOSS) continue;
        const [input, output] = [events[at + 2], events[at + 3]];
        if (input >>> 0 >= ports || output >>> 0 >= ports)
          throw new InputError(`slot ${slot}: there is no pair of input ${input} and output ${output}`);
        if (input <= last && !this.design.takesBursts)
          throw new InputError(`slot ${slot}: cells must come in order of input, one at each`);
        logic.offer((last = input), output);
      }
    };
  }
}
