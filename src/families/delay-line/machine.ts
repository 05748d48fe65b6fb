import { InputError, quote } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { State } from '../../machines/state.js';
import { Meters, type Fault } from '../../machines/meters.js';
import { replayOn } from '../../machines/replay.js';
import { displaySetup, type ParameterSpec, type Setup, type TableSpec } from '../../machines/setup.js';
import type { CellCounts, Player, Replay, SlotRun, SlotSystem } from '../../machines/design.js';
import type { TraceWindow } from '../../contract/trace.js';
import { checkExcerpt } from './checker.js';
import { IDLE, type Construction, type Design } from './design.js';
import {
  ARRIVAL,
  DEPARTURE,
  emitSlot,
  EVENT_KINDS,
  EVENT_NAMES,
  LOSS,
  MISHAP_KINDS,
  readSlots,
} from './events.js';
import { DARK } from './netlist.js';
import { checkerOf, Runner } from './runs.js';
import { continueBursts, mostHeader, tides, type Source } from './patterns.js';

const WRONG_SWITCH = 'wrong-switch';

/** A queue of switches and fibre that tells every state of every switch. */
class QueueRun implements SlotRun {
  readonly state: State;
  readonly meters: Meters;
  private readonly runner: Runner;
  private readonly headers: Int32Array;
  private readonly owed: Int32Array;
  private readonly inside: Int32Array;

  constructor(
    private readonly design: Design,
    fault?: Fault,
  ) {
    this.runner = new Runner(design);
    this.state = this.runner.state;
    this.meters = new Meters(EVENT_KINDS, 1, 0, fault);
    this.headers = new Int32Array(design.netlist.inputs.length);
    this.owed = this.state.int32(design.ideal.kind === 'bursts' ? this.headers.length : 0);
    this.inside = this.state.int32(1);
  }

  pattern(name: string, seed: number, load?: number): Player {
    const { ideal } = this.design;
    if (name === '') return this.player(() => true);
    if (name !== 'random' || !('buffer' in ideal)) throw new InputError(`no pattern is named ${quote(name)}`);
    return this.player(tides(this.design, ideal, new Random(seed), load));
  }

  cellCounts(): CellCounts {
    const { counts } = this.meters;
    return { offered: counts[ARRIVAL], delivered: counts[DEPARTURE], dropped: counts[LOSS] };
  }

  player(source: Source): Player {
    const { meters, runner, headers, inside } = this;
    return (slots) => {
      for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
        const isEnabled = source(meters.slot, headers.fill(IDLE));
        continueBursts(this.owed, headers);
        runner.controller.step(meters.slot, headers, runner.settings, isEnabled);
        if (meters.strikes(WRONG_SWITCH)) this.turnOneSwitch();
        const observation = runner.move(meters.slot, headers, isEnabled);
        emitSlot(meters, this.design.netlist, runner.settings, observation);
        inside[0] += observation.arrivals.length;
        for (const label of observation.sent) inside[0] -= Number(label !== 0);
        for (const label of observation.lost) inside[0] -= Number(label !== 0);
        meters.gauge(0, inside[0]);
      }
    };
  }

  /** Moves every inlet of a switch near the middle on to the next outlet. */
  private turnOneSwitch(): void {
    const choices = this.design.netlist.switches.filter(({ outlets }) => outlets.length > 1);
    const { firstInlet, inlets, outlets } = choices[choices.length >> 1];
    const { settings } = this.runner;
    for (let at = firstInlet; at < firstInlet + inlets.length; at++)
      settings[at] = settings[at] === DARK ? 0 : (settings[at] + 1) % outlets.length;
  }
}

function replay(design: Design, window: TraceWindow): Replay {
  const model = new QueueRun(design);
  const read = (): ReturnType<typeof readSlots> => readSlots(window, design.netlist, mostHeader(design));
  const slots = read();
  const play = model.player((_slot, headers) => {
    const { value: observed } = slots.next();
    for (const { input, header } of observed?.arrivals ?? []) headers[input] = header;
    return observed?.isEnabled ?? true;
  });
  return replayOn(model, window, EVENT_NAMES, play, () => {
    if (window.firstSlot > 0) return checkExcerpt(design.netlist, read());
    const checker = checkerOf(design);
    for (const observation of read()) checker.take(observation);
    return checker.violation;
  });
}

/** A construction as the supervisor sees it. A parameter of 0 is one that was not given. */
export function slotSystemOf(
  construction: Construction,
  parameters: readonly ParameterSpec[],
  sample: SlotSystem['sample'],
  table?: TableSpec,
): SlotSystem {
  const { id, summary, guarantee, source } = construction;
  const designOf = (setup: Setup): Design => {
    const given = Object.entries(displaySetup(system, setup)).filter(([, value]) => value !== 0);
    return construction.design({
      ...Object.fromEntries(given),
      ...(setup.table.length > 0 && { fibres: setup.table }),
    });
  };
  const system: SlotSystem = {
    id,
    summary,
    guarantee,
    source,
    parameters,
    table,
    sample,
    noun: 'queue',
    isSwitch: false,
    gauges: ['packets'],
    eventKinds: EVENT_KINDS,
    failureKinds: MISHAP_KINDS,
    faults: [WRONG_SWITCH],
    patterns: ['random'],
    validate: designOf,
    bounds: () => [],
    sramBytes(setup) {
      const state = new State();
      designOf(setup).control(state);
      return Int32Array.BYTES_PER_ELEMENT * state.words;
    },
    start: (setup, fault) => new QueueRun(designOf(setup), fault),
    replay: (setup, window) => replay(designOf(setup), window),
  };
  return system;
}
