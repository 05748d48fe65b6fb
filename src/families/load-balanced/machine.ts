import { sum } from '../../kernels/arrays.js';
import { InputError } from '../../kernels/errors.js';
import { EVENT_WORDS, type TraceWindow } from '../../machines/event-log.js';
import { pairFlows, type Flows } from '../../machines/flows.js';
import { CheckedMachine, type CellCounts } from '../../machines/machine.js';
import type { Fault, Meters } from '../../machines/meters.js';
import { patternSource, type Source } from '../../machines/patterns.js';
import type { Replay } from '../../machines/replay.js';
import type { Setup } from '../../machines/setup.js';
import type { State } from '../../machines/state.js';
import { SwitchChecker, type SwitchEvent, type SwitchRules } from './checker.js';
import type { SwitchDesign } from './design.js';
import { ARRIVAL, EVENT_KINDS, REFUSAL } from './events.js';
import { Ledger, type SwitchLogic } from './logic/ledger.js';

const MOST_REPLAYED_PORT_SLOTS = 2 ** 24;

export class SwitchMachine extends CheckedMachine<Source, SwitchEvent> {
  readonly ports: number;
  readonly flows: Flows;
  readonly rules: SwitchRules;
  readonly ledger: Ledger;
  readonly state: State;
  readonly meters: Meters;
  private readonly logic: SwitchLogic;
  private readonly arrivals: Int32Array;

  constructor(design: SwitchDesign, setup: Setup, fault?: Fault) {
    super();
    const { ports } = setup.parameters;
    this.ports = ports;
    this.flows = design.flows?.(setup) ?? pairFlows(ports);
    this.rules = rulesOf(design, setup, this.flows);
    this.ledger = new Ledger(ports, this.flows, design.memory(setup), fault);
    this.state = this.ledger.state;
    this.meters = this.ledger.meters;
    this.logic = design.create(this.ledger, setup);
    this.arrivals = new Int32Array(ports).fill(-1);
  }

  pattern(name: string, seed: number, load?: number): Source {
    return name === '' ? () => undefined : patternSource(this, name, seed, load);
  }

  /** Each copy of a multicast cell counts. */
  cellCounts(): CellCounts {
    const { tallies } = this.meters;
    const [offered, delivered] = [sum(tallies.subarray(0, this.ports)), sum(tallies.subarray(this.ports))];
    return { offered, delivered, dropped: offered - delivered - this.ledger.heldCopies };
  }

  run(source: Source, slots: number): void {
    const { meters, logic, arrivals } = this;
    for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
      source(meters.slot, arrivals);
      logic.step(arrivals);
    }
  }

  createChecker(): SwitchChecker {
    return new SwitchChecker(this.rules, this.meters.slot);
  }

  override replay(window: TraceWindow): Replay {
    const mostSlots = Math.floor(MOST_REPLAYED_PORT_SLOTS / this.ports);
    if (window.slots > mostSlots)
      throw new InputError(`a trace of this many ports may have ${mostSlots} slots`);
    return super.replay(window);
  }

  protected eventOf([slot, kind, flow, index, centre, output]: readonly number[]): SwitchEvent {
    return { slot, kind: EVENT_KINDS[kind], flow, index, centre, output };
  }

  protected stimuliOf(events: Int32Array): Source {
    const { flows } = this;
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
}

function rulesOf(design: SwitchDesign, setup: Setup, flows: Flows): SwitchRules {
  const own = design.rules(setup);
  const bounds = design.bounds(setup).flatMap(({ gauge, safe }) => (gauge ? [[gauge, safe] as const] : []));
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
