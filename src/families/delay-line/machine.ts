import { InputError, quote } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import type { MachineDesign } from '../../machines/design.js';
import type { TraceWindow } from '../../machines/event-log.js';
import type { CellCounts, Machine } from '../../machines/machine.js';
import { Meters, type Fault } from '../../machines/meters.js';
import { replayOn, type Replay } from '../../machines/replay.js';
import { displaySetup, type ParameterSpec, type Setup, type TableSpec } from '../../machines/setup.js';
import { State } from '../../machines/state.js';
import { checkExcerpt } from './checker.js';
import { IDLE, type Construction, type DelayLineDesign } from './design.js';
import { ARRIVAL, DEPARTURE, emitSlot, LOSS, readSlots, VOCABULARY } from './events.js';
import { DARK } from './netlist.js';
import { WRONG_SWITCH } from './part.js';
import { continueBursts, mostHeader, tides, type Source } from './patterns.js';
import { checkerOf, Network } from './runs.js';

/** A queue of switches and fibre that tells every state of every switch. */
class QueueMachine implements Machine<Source> {
  readonly state: State;
  readonly meters: Meters;
  private readonly network: Network;
  private readonly headers: Int32Array;
  private readonly owed: Int32Array;
  private readonly inside: Int32Array;

  constructor(
    private readonly construction: Construction,
    fault?: Fault,
  ) {
    this.network = new Network(construction);
    this.state = this.network.state;
    this.meters = new Meters(VOCABULARY, 0, fault);
    this.headers = new Int32Array(construction.netlist.inputs.length);
    this.owed = this.state.int32(construction.ideal.kind === 'bursts' ? this.headers.length : 0);
    this.inside = this.state.int32(1);
  }

  pattern(name: string, seed: number, load?: number): Source {
    const { ideal } = this.construction;
    if (name === '') return () => true;
    if (name !== 'random' || !('buffer' in ideal)) throw new InputError(`no pattern is named ${quote(name)}`);
    return tides(this.construction, ideal, new Random(seed), load);
  }

  cellCounts(): CellCounts {
    const { counts } = this.meters;
    return { offered: counts[ARRIVAL], delivered: counts[DEPARTURE], dropped: counts[LOSS] };
  }

  run(source: Source, slots: number): void {
    const { meters, network, headers, inside } = this;
    for (const end = meters.slot + slots; meters.slot < end; meters.slot++) {
      const isEnabled = source(meters.slot, headers.fill(IDLE));
      continueBursts(this.owed, headers);
      network.controller.step(meters.slot, headers, network.settings, isEnabled);
      if (meters.strikes(WRONG_SWITCH)) this.turnOneSwitch();
      const observation = network.move(meters.slot, headers, isEnabled);
      emitSlot(meters, this.construction.netlist, network.settings, observation);
      inside[0] += observation.arrivals.length;
      for (const label of observation.sent) inside[0] -= Number(label !== 0);
      for (const label of observation.lost) inside[0] -= Number(label !== 0);
      meters.gauge(0, inside[0]);
    }
  }

  replay(window: TraceWindow): Replay {
    const { construction } = this;
    const read = (): ReturnType<typeof readSlots> =>
      readSlots(window, construction.netlist, mostHeader(construction));
    const slots = read();
    const stimuli: Source = (_slot, headers) => {
      const { value: observed } = slots.next();
      for (const { input, header } of observed?.arrivals ?? []) headers[input] = header;
      return observed?.isEnabled ?? true;
    };
    return replayOn(this, window, stimuli, () => {
      if (window.firstSlot > 0) return checkExcerpt(construction.netlist, read());
      const checker = checkerOf(construction);
      for (const observation of read()) checker.take(observation);
      return checker.violation;
    });
  }

  /** Moves every inlet of a switch near the middle on to the next outlet. */
  private turnOneSwitch(): void {
    const choices = this.construction.netlist.switches.filter(({ outlets }) => outlets.length > 1);
    const { firstInlet, inlets, outlets } = choices[choices.length >> 1];
    const { settings } = this.network;
    for (let at = firstInlet; at < firstInlet + inlets.length; at++)
      settings[at] = settings[at] === DARK ? 0 : (settings[at] + 1) % outlets.length;
  }
}

/** A construction as the supervisor sees it. A parameter of 0 is one that was not given. */
export function machineDesignOf(
  design: DelayLineDesign,
  parameters: readonly ParameterSpec[],
  sample: MachineDesign['sample'],
  table?: TableSpec,
): MachineDesign {
  const build = (setup: Setup): Construction => {
    const given = Object.entries(displaySetup(system, setup)).filter(([, value]) => value !== 0);
    return design.build({
      ...Object.fromEntries(given),
      ...(setup.table.length > 0 && { fibres: setup.table }),
    });
  };
  const system: MachineDesign = {
    ...design,
    ...VOCABULARY,
    parameters,
    table,
    sample,
    noun: 'queue',
    isSwitch: false,
    faults: [WRONG_SWITCH],
    patterns: ['random'],
    validate: build,
    bounds: () => [],
    sramBytes(setup) {
      const state = new State();
      build(setup).control(state);
      return Int32Array.BYTES_PER_ELEMENT * state.words;
    },
    start: (setup, fault) => new QueueMachine(build(setup), fault),
  };
  return system;
}
