import { InputError, quote } from '../../kernels/errors.js';
import { EVENT_WORDS } from '../../machines/event-log.js';
import type { State } from '../../machines/state.js';
import type { Fault, Meters } from '../../machines/meters.js';
import { replayOn } from '../../machines/replay.js';
import type { Setup } from '../../machines/setup.js';
import type {
  CellCounts,
  Player,
  Replay,
  SlotRun,
  SlotSystem,
  Violation,
} from '../../machines/design.js';
import type { TraceWindow } from '../../contract/trace.js';
import { PacketChecker, type PacketRules } from './checker.js';
import { conversionIn } from './conversion.js';
import type { Design, Machine } from './design.js';
import { ARRIVAL, DEPART, DROP, EVENT_KINDS, EVENT_NAMES, FAULTS, GAUGES, SET } from './events.js';
import { Ledger } from './logic/ledger.js';
import { PATTERN_SLOTS, PATTERNS, TRAFFIC, trafficSource, type Source } from './patterns.js';
import { overloadsOf, windowFigures } from './watch.js';

/** One switch of a design, with its state and meters. */
export class WdmRunner implements SlotRun {
  readonly rules: PacketRules;
  readonly classes: number;
  readonly ledger: Ledger;
  readonly state: State;
  readonly meters: Meters;
  readonly machine: Machine;

  constructor(design: Design, setup: Setup, fault?: Fault) {
    const { parameters } = setup;
    const {
      fibres = parameters.ports,
      wavelengths = 1,
      classes = 1,
      outputFibres,
    } = parameters as Partial<Setup['parameters']>;
    this.rules = { fibres, wavelengths, ...design.rules(parameters) };
    this.classes = classes;
    this.ledger = new Ledger(fibres, wavelengths, fault, outputFibres);
    this.state = this.ledger.state;
    this.meters = this.ledger.meters;
    this.machine = design.create(this.ledger, setup);
  }

  pattern(name: string, seed: number, load?: number): Player {
    if (name !== '' && !Object.hasOwn(PATTERNS, name))
      throw new InputError(
        `the pattern must be one of ${Object.keys(PATTERNS).join(', ')}, not ${quote(name)}`,
      );
    const traffic = TRAFFIC.parse(
      name === '' ? { load: 0 } : { ...PATTERNS[name], ...(load !== undefined && { load }) },
    );
    const source = trafficSource(this.ledger, traffic, { classes: this.classes, seed, slots: PATTERN_SLOTS });
    return (slots) => {
      this.run(source, slots);
    };
  }

  cellCounts(): CellCounts {
    const { counts } = this.meters;
    return { offered: counts[ARRIVAL], delivered: counts[DEPART], dropped: counts[DROP] };
  }

  /** `review` comes between each decision and its effect. */
  run(source: Source, slots: number, review?: (slot: number) => void): void {
    const { meters, machine } = this;
    const { settings } = machine;
    for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
      source(meters.slot);
      this.ledger.noteArrivals();
      machine.decide();
      review?.(meters.slot);
      for (let input = 0; settings && input < settings.length; input++)
        if (settings[input] >= 0) meters.emit(SET, input, -1, settings[input], -1);
      machine.carryOut();
    }
  }
}

export function feed(checker: PacketChecker, words: Int32Array): void {
  for (let at = 0; at < words.length; at += EVENT_WORDS) {
    const [slot, kind] = [words[at], EVENT_KINDS[words[at + 1]]];
    checker.take({
      slot,
      kind,
      input: words[at + 2],
      born: words[at + 3],
      place: words[at + 4],
      detail: words[at + 5],
    });
  }
}

export function earliest(...violations: (Violation | undefined)[]): Violation | undefined {
  return violations
    .flatMap((each) => each ?? [])
    .sort((a, b) => a.slot - b.slot)
    .at(0);
}

/** Where ties are allowed, the model takes over each of the board's decisions that passes the audit. */
function replay(design: Design, setup: Setup, window: TraceWindow): Replay {
  const model = new WdmRunner(design, setup);
  const { machine, ledger } = model;
  const { events } = window;
  const boardSettings = new Int32Array(machine.settings?.length ?? 0);
  let at = 0;
  let refused: Violation | undefined;
  const source: Source = (slot) => {
    ledger.wanted.fill(-1);
    boardSettings.fill(-1);
    for (; at < events.length && events[at] === slot; at += EVENT_WORDS) {
      const [, kind, input, , place, detail] = events.subarray(at, at + EVENT_WORDS);
      if (kind === SET && place >= 0) boardSettings[input] = place;
      if (kind !== ARRIVAL) continue;
      if (
        input >>> 0 >= ledger.channels ||
        place >>> 0 >= ledger.outputFibres ||
        detail >>> 0 >= model.classes
      )
        throw new InputError(
          `slot ${slot}: there is no input ${input} with output ${place} and class ${detail}`,
        );
      ledger.wanted[input] = place;
      ledger.classOf[input] = detail;
    }
  };
  const review = (slot: number): void => {
    const { settings } = machine;
    if (!settings || refused) return;
    const own = settings.slice();
    settings.set(boardSettings);
    const message = machine.audit?.();
    if (message !== undefined) refused = { slot, message };
    if (refused || !design.hasTies) settings.set(own);
  };
  const play: Player = (slots) => {
    model.run(source, slots, review);
  };
  const result = replayOn(model, window, EVENT_NAMES, play, () => {
    const checker = new PacketChecker(model.rules, window.firstSlot);
    feed(checker, events);
    checker.finish(window.firstSlot + window.slots);
    return checker.violation;
  });
  // The audit says why a decision is wrong, which a difference from one of many right ones does not.
  const isExplained =
    design.hasTies && refused && result.difference && refused.slot <= result.difference.slot;
  return {
    ...result,
    figures: windowFigures({
      channelSlots: window.slots * ledger.outputFibres,
      delivered: model.meters.counts[DEPART],
      dropped: model.meters.counts[DROP],
      delaySlots: ledger.totals[0],
      direct: ledger.totals[1],
      byWavelength: ledger.departedByWavelength,
    }),
    alarms: design.table ? overloadsOf(ledger.offeredByChannel, conversionIn(setup), window.slots) : [],
    ...(isExplained && { difference: undefined }),
    violation: earliest(refused, result.violation),
  };
}

/** A design as the supervisor sees it. */
export function slotSystemOf(design: Design): SlotSystem {
  const { remedy } = design;
  const isSwitch = design.parameters.some(({ name }) => name === 'ports');
  return {
    ...design,
    noun: isSwitch ? 'switch' : 'interconnect',
    isSwitch,
    gauges: GAUGES,
    eventKinds: EVENT_KINDS,
    failureKinds: ['collision'],
    faults: FAULTS,
    patterns: Object.keys(PATTERNS),
    ...(remedy !== undefined && { lockUpRemedy: () => remedy }),
    bounds({ parameters }) {
      const { mostSlots } = design.rules(parameters);
      return mostSlots === undefined ? [] : [{ gauge: 'delaySlots', safe: mostSlots, isProven: true }];
    },
    sramBytes: (setup) => 4 * new WdmRunner(design, setup).state.words,
    inputs: ({ parameters: { ports, fibres, wavelengths } }) => (isSwitch ? ports : fibres * wavelengths),
    start: (setup, fault) => new WdmRunner(design, setup, fault),
    replay: (setup, window) => replay(design, setup, window),
  };
}
