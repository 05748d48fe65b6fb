import { InputError, quote } from '../../kernels/errors.js';
import { EVENT_WORDS, type TraceWindow } from '../../machines/event-log.js';
import { CheckedMachine, type CellCounts } from '../../machines/machine.js';
import type { Fault, Meters } from '../../machines/meters.js';
import { inOrder, type Replay, type Violation } from '../../machines/replay.js';
import type { Setup } from '../../machines/setup.js';
import type { State } from '../../machines/state.js';
import { PacketChecker, type PacketEvent, type PacketRules } from './checker.js';
import { conversionIn } from './conversion.js';
import type { WdmDesign, WdmLogic } from './design.js';
import { ARRIVAL, DEPART, DROP, EVENT_KINDS, SET } from './events.js';
import { Ledger } from './logic/ledger.js';
import { PATTERN_SLOTS, PATTERNS, TRAFFIC, trafficSource, type Source } from './patterns.js';
import { overloadsOf, windowFigures } from './watch.js';

export class WdmMachine extends CheckedMachine<Source, PacketEvent> {
  readonly rules: PacketRules;
  readonly classes: number;
  readonly ledger: Ledger;
  readonly state: State;
  readonly meters: Meters;
  readonly logic: WdmLogic;
  /** Comes between each decision and its effect. */
  review: ((slot: number) => void) | undefined;
  private readonly boardSettings: Int32Array;

  constructor(
    private readonly design: WdmDesign,
    private readonly setup: Setup,
    fault?: Fault,
  ) {
    super();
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
    this.logic = design.create(this.ledger, setup);
    this.boardSettings = new Int32Array(this.logic.settings?.length ?? 0);
  }

  pattern(name: string, seed: number, load?: number): Source {
    if (name !== '' && !Object.hasOwn(PATTERNS, name))
      throw new InputError(
        `the pattern must be one of ${Object.keys(PATTERNS).join(', ')}, not ${quote(name)}`,
      );
    const traffic = TRAFFIC.parse(
      name === '' ? { load: 0 } : { ...PATTERNS[name], ...(load !== undefined && { load }) },
    );
    return trafficSource(this.ledger, traffic, { classes: this.classes, seed, slots: PATTERN_SLOTS });
  }

  cellCounts(): CellCounts {
    const { counts } = this.meters;
    return { offered: counts[ARRIVAL], delivered: counts[DEPART], dropped: counts[DROP] };
  }

  run(source: Source, slots: number): void {
    const { meters, logic, review } = this;
    const { settings } = logic;
    for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
      source(meters.slot);
      this.ledger.noteArrivals();
      logic.decide();
      review?.(meters.slot);
      for (let input = 0; settings && input < settings.length; input++)
        if (settings[input] >= 0) meters.emit(SET, input, -1, settings[input], -1);
      logic.carryOut();
    }
  }

  createChecker(): PacketChecker {
    return new PacketChecker(this.rules, this.meters.slot);
  }

  /** Where ties are allowed, the model takes over each of the board's decisions that passes the audit. */
  override replay(window: TraceWindow): Replay {
    const { design, logic, ledger, meters } = this;
    let refused: Violation | undefined;
    this.review = (slot) => {
      const { settings } = logic;
      if (!settings || refused) return;
      const own = settings.slice();
      settings.set(this.boardSettings);
      const message = logic.audit?.();
      if (message !== undefined) refused = { slot, message };
      if (refused || !design.hasTies) settings.set(own);
    };
    const result = super.replay(window);
    // The audit says why a decision is wrong, which a difference from one of many right ones does not.
    const isExplained =
      design.hasTies && refused && result.difference && refused.slot <= result.difference.slot;
    return {
      ...result,
      figures: windowFigures({
        channelSlots: window.slots * ledger.outputFibres,
        delivered: meters.counts[DEPART],
        dropped: meters.counts[DROP],
        delaySlots: ledger.totals[0],
        direct: ledger.totals[1],
        byWavelength: ledger.departedByWavelength,
      }),
      alarms: design.table
        ? overloadsOf(ledger.offeredByChannel, conversionIn(this.setup), window.slots)
        : [],
      ...(isExplained && { difference: undefined }),
      violation: inOrder(refused, result.violation).at(0),
    };
  }

  protected eventOf([slot, kind, input, born, place, detail]: readonly number[]): PacketEvent {
    return { slot, kind: EVENT_KINDS[kind], input, born, place, detail };
  }

  protected stimuliOf(events: Int32Array): Source {
    const { ledger, boardSettings, classes } = this;
    let at = 0;
    return (slot) => {
      ledger.wanted.fill(-1);
      boardSettings.fill(-1);
      for (; at < events.length && events[at] === slot; at += EVENT_WORDS) {
        const [, kind, input, , place, detail] = events.subarray(at, at + EVENT_WORDS);
        if (kind === SET && place >= 0) boardSettings[input] = place;
        if (kind !== ARRIVAL) continue;
        if (input >>> 0 >= ledger.channels || place >>> 0 >= ledger.outputFibres || detail >>> 0 >= classes)
          throw new InputError(
            `slot ${slot}: there is no input ${input} with output ${place} and class ${detail}`,
          );
        ledger.wanted[input] = place;
        ledger.classOf[input] = detail;
      }
    };
  }
}
