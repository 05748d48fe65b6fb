import { sum } from '../../kernels/arrays.js';
import { InputError, quote } from '../../kernels/errors.js';
import { EVENT_WORDS, EventLog } from '../../machines/event-log.js';
import type { State } from '../../machines/state.js';
import type { Fault, Meters } from '../../machines/meters.js';
import { replayOn } from '../../machines/replay.js';
import type { Setup } from '../../machines/setup.js';
import type { CellCounts, Player, SlotRun, SlotSystem } from '../../machines/design.js';
import { SwitchChecker, type SwitchEvent, type SwitchRules } from './checker.js';
import { ARRIVAL, EVENT_KINDS, EVENT_NAMES, FAULTS, GAUGES, REFUSAL } from './events.js';
import { pairFlows, type Flows } from './logic/flows.js';
import { Ledger, type SwitchMachine } from './logic/ledger.js';
import type { Scheme } from './design.js';
import { PATTERN_NAMES, patternSource, type Source } from '../../machines/patterns.js';

/** What a cell's descriptor takes in a board's fast memory. Payloads are the packet buffer's business. */
const DESCRIPTOR_BYTES = 16;
const CHECKED_STRETCH = 256;
const MOST_REPLAYED_PORT_SLOTS = 2 ** 24;

/** One switch of a scheme, with its state and meters. */
export class SwitchRunner implements SlotRun {
  readonly ports: number;
  readonly flows: Flows;
  readonly rules: SwitchRules;
  readonly ledger: Ledger;
  readonly state: State;
  readonly meters: Meters;
  private readonly machine: SwitchMachine;
  private readonly arrivals: Int32Array;

  constructor(scheme: Scheme, setup: Setup, fault?: Fault) {
    if (fault && !FAULTS.some((kind) => kind === fault.kind))
      throw new InputError(`the fault must be one of ${FAULTS.join(', ')}, not ${quote(fault.kind)}`);
    const { ports } = setup.parameters;
    this.ports = ports;
    this.flows = scheme.flows?.(setup) ?? pairFlows(ports);
    this.rules = rulesOf(scheme, setup, this.flows);
    this.ledger = new Ledger(ports, this.flows, scheme.memory(setup), fault);
    this.state = this.ledger.state;
    this.meters = this.ledger.meters;
    this.machine = scheme.create(this.ledger, setup);
    this.arrivals = new Int32Array(ports).fill(-1);
  }

  pattern(name: string, seed: number, load?: number): Player {
    const source: Source = name === '' ? () => undefined : patternSource(this, name, seed, load);
    return (slots) => {
      this.run(source, slots);
    };
  }

  /** Each copy of a multicast cell counts. */
  cellCounts(): CellCounts {
    const { tallies } = this.meters;
    const [offered, delivered] = [sum(tallies.subarray(0, this.ports)), sum(tallies.subarray(this.ports))];
    return { offered, delivered, dropped: offered - delivered - this.ledger.heldCopies };
  }

  run(source: Source, slots: number): void {
    const { meters, machine, arrivals } = this;
    for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
      source(meters.slot, arrivals);
      machine.step(arrivals);
    }
  }

  /** Runs a stretch at a time, so that memory stays flat, and hands over every event. */
  runWatched(source: Source, slots: number, watch: (event: SwitchEvent) => void): void {
    const log = (this.meters.log = new EventLog());
    for (let left = slots; left > 0; left -= CHECKED_STRETCH) {
      this.run(source, Math.min(left, CHECKED_STRETCH));
      forEachEvent(log.words, watch);
      log.clear();
    }
    this.meters.log = undefined;
  }
}

function rulesOf(scheme: Scheme, setup: Setup, flows: Flows): SwitchRules {
  const own = scheme.rules(setup);
  const bounds = scheme.bounds(setup).flatMap(({ gauge, safe }) => (gauge ? [[gauge, safe] as const] : []));
  return {
    ports: setup.parameters.ports,
    flows,
    cycle: 'symmetric',
    stride: 1,
    holdSlots: 1,
    banks: 1,
    spreadsAtRandom: false,
    slices: 1,
    keepsOrder: true,
    mayLose: false,
    isRoundRobin: false,
    keepsPath: false,
    leavesOnTime: false,
    ...own,
    most: { ...Object.fromEntries(bounds), ...own.most },
  };
}

function forEachEvent(words: Int32Array, use: (event: SwitchEvent) => void): void {
  for (let at = 0; at < words.length; at += EVENT_WORDS) {
    use({
      slot: words[at],
      kind: EVENT_KINDS[words[at + 1]],
      flow: words[at + 2],
      index: words[at + 3],
      centre: words[at + 4],
      output: words[at + 5],
    });
  }
}

function stimuliOf(events: Int32Array, flows: Flows): Source {
  let at = 0;
  return (slot, arrivals) => {
    arrivals.fill(-1);
    for (; at < events.length && events[at] === slot; at += EVENT_WORDS) {
      if (events[at + 1] !== ARRIVAL && events[at + 1] !== REFUSAL) continue;
      const flow = events[at + 2];
      if (flow < 0 || flow >= flows.count) throw new InputError(`slot ${slot}: there is no flow ${flow}`);
      arrivals[flows.inputOf[flow]] = flow;
    }
  };
}

/** A scheme as the supervisor sees it. */
export function slotSystemOf(scheme: Scheme): SlotSystem {
  return {
    ...scheme,
    noun: 'switch',
    isSwitch: true,
    gauges: GAUGES,
    eventKinds: EVENT_KINDS,
    failureKinds: ['overflow'],
    faults: FAULTS,
    patterns: PATTERN_NAMES,
    ...(scheme.remedy && { lockUpRemedy: scheme.remedy }),
    sramBytes: (setup) => DESCRIPTOR_BYTES * scheme.memory(setup).totalCells,
    start: (setup, fault) => new SwitchRunner(scheme, setup, fault),
    replay(setup, window) {
      const mostSlots = Math.floor(MOST_REPLAYED_PORT_SLOTS / setup.parameters.ports);
      if (window.slots > mostSlots)
        throw new InputError(`a trace of this many ports may have ${mostSlots} slots`);
      const model = new SwitchRunner(scheme, setup);
      const source = stimuliOf(window.events, model.flows);
      const play: Player = (slots) => {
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
