import { InputError } from '../../kernels/errors.js';
import { EVENT_WORDS } from '../../machines/event-log.js';
import type { State } from '../../machines/state.js';
import type { Fault, Meters } from '../../machines/meters.js';
import { replayOn } from '../../machines/replay.js';
import type { Setup } from '../../machines/setup.js';
import type { CellCounts, Player, SlotRun, SlotSystem } from '../../machines/design.js';
import { SwitchChecker, type SwitchEvent, type SwitchRules } from './checker.js';
import { ARRIVAL, DEPART, REFUSAL, EVENT_KINDS, EVENT_NAMES, FAULTS, GAUGES, LOSS } from './events.js';
import { Ledger, type Machine } from './logic/ledger.js';
import type { Scheme } from './design.js';
import { ALL_PATTERNS, LINE_PATTERNS, namedSource, type Source } from './patterns.js';

/** What a cell's descriptor takes in a board's fast memory. */
const DESCRIPTOR_BYTES = 16;

export function patternsOf({ takesBursts }: Scheme): string[] {
  return takesBursts ? ALL_PATTERNS : LINE_PATTERNS;
}

/** One switch of a scheme, with its state and meters. */
export class CrossbarRunner implements SlotRun {
  readonly rules: SwitchRules;
  readonly ledger: Ledger;
  readonly state: State;
  readonly meters: Meters;
  readonly machine: Machine;

  constructor(
    private readonly scheme: Scheme,
    { parameters }: Setup,
    fault?: Fault,
  ) {
    const { ports, queueCells, inputCells } = parameters;
    this.rules = { ports, ...scheme.rules(parameters) };
    this.ledger = new Ledger(ports, queueCells, inputCells, fault);
    this.state = this.ledger.state;
    this.meters = this.ledger.meters;
    this.machine = scheme.create(this.ledger, parameters);
  }

  pattern(name: string, seed: number, load?: number): Player {
    const source =
      name === ''
        ? () => undefined
        : namedSource(patternsOf(this.scheme), this.rules.ports, name, seed, load);
    return (slots) => {
      this.run(source, slots);
    };
  }

  cellCounts(): CellCounts {
    const { counts } = this.meters;
    const dropped = counts[REFUSAL] + counts[LOSS];
    return { offered: counts[ARRIVAL] + dropped, delivered: counts[DEPART], dropped };
  }

  run(source: Source, slots: number): void {
    const { meters, machine } = this;
    for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
      source(meters.slot, machine);
      machine.step();
    }
  }
}

export function forEachEvent(words: Int32Array, use: (event: SwitchEvent) => void): void {
  for (let at = 0; at < words.length; at += EVENT_WORDS) {
    const [slot, kind] = [words[at], EVENT_KINDS[words[at + 1]]];
    use({
      slot,
      kind,
      input: words[at + 2],
      output: words[at + 3],
      index: words[at + 4],
      detail: words[at + 5],
    });
  }
}

function stimuliOf(events: Int32Array, ports: number, takesBursts: boolean): Source {
  let at = 0;
  return (slot, machine) => {
    for (let last = -1; at < events.length && events[at] === slot; at += EVENT_WORDS) {
      if (events[at + 1] > LOSS) continue;
      const [input, output] = [events[at + 2], events[at + 3]];
      if (input >>> 0 >= ports || output >>> 0 >= ports)
        throw new InputError(`slot ${slot}: there is no pair of input ${input} and output ${output}`);
      if (input <= last && !takesBursts)
        throw new InputError(`slot ${slot}: cells must come in order of input, one at each`);
      machine.offer((last = input), output);
    }
  };
}

/** A scheme as the supervisor sees it. */
export function slotSystemOf(scheme: Scheme): SlotSystem {
  const { remedy } = scheme;
  return {
    ...scheme,
    noun: 'switch',
    isSwitch: true,
    gauges: GAUGES,
    eventKinds: EVENT_KINDS,
    failureKinds: [],
    faults: FAULTS,
    patterns: patternsOf(scheme),
    ...(remedy && { lockUpRemedy: ({ parameters }) => remedy(parameters) }),
    sramBytes: ({ parameters }) => DESCRIPTOR_BYTES * parameters.ports * parameters.inputCells,
    start: (setup, fault) => new CrossbarRunner(scheme, setup, fault),
    replay(setup, window) {
      const model = new CrossbarRunner(scheme, setup);
      const source = stimuliOf(window.events, model.rules.ports, scheme.takesBursts);
      const play: Player = (slots) => {
        if (model.machine.isInRange?.() === false)
          throw new InputError('the starting state is not one that this switch can be in');
        model.run(source, slots);
      };
      return replayOn(model, window, EVENT_NAMES, play, () => {
        const checker = new SwitchChecker(model.rules, window.firstSlot);
        forEachEvent(window.events, (event) => {
          checker.take(event);
        });
        checker.finish(window.firstSlot + window.slots);
        return checker.violation;
      });
    },
  };
}
