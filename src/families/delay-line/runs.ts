import type { Violation } from '../../machines/replay.js';
import { State } from '../../machines/state.js';
import { oracleOf, type Arrival } from './checker-ideals.js';
import { EmulationChecker, type Observation } from './checker.js';
import { IDLE, type Construction, type Controller } from './design.js';
import { Simulator } from './model.js';
import { newSettings, type Settings } from './netlist.js';
import type { Traffic } from './patterns.js';

const MOST_LABEL = 2 ** 30;

/** A design's controller and its netlist. All that passes from the one to the other is the settings. */
export class Network {
  readonly state = new State();
  readonly settings: Settings;
  readonly controller: Controller;
  private readonly simulator: Simulator;
  private readonly lastLabel = this.state.int32(1);
  private readonly labels: Int32Array;

  constructor(construction: Construction) {
    this.settings = newSettings(construction.netlist);
    this.controller = construction.control(this.state);
    this.simulator = new Simulator(construction.netlist, this.state);
    this.labels = new Int32Array(construction.netlist.inputs.length);
  }

  /** Labels the arrivals, counting from 1, and moves every packet by the settings as they now stand. */
  move(slot: number, headers: Int32Array, isEnabled: boolean): Observation {
    const { labels, lastLabel, simulator } = this;
    const arrivals: Arrival[] = [];
    for (let input = labels.length - 1; input >= 0; input--) {
      const header = headers[input];
      labels[input] = header === IDLE ? 0 : (lastLabel[0] = (lastLabel[0] % MOST_LABEL) + 1);
      if (header !== IDLE) arrivals.push({ label: labels[input], input, header });
    }
    simulator.step(labels, this.settings);
    return {
      slot,
      arrivals,
      isEnabled,
      sent: simulator.sent,
      lost: simulator.lost,
      mishap: simulator.mishap,
    };
  }
}

export function checkerOf({ netlist, ideal }: Construction): EmulationChecker {
  return new EmulationChecker(netlist, ideal, oracleOf(ideal, netlist.outputs.length));
}

/** Plays the traffic and then empty slots, until the last packet is out or the checker objects. */
export function runChecked(
  construction: Construction,
  { arrivals, enables }: Traffic,
  watch?: (observation: Observation, settings: Settings) => void,
): Violation | undefined {
  const { ideal } = construction;
  const network = new Network(construction);
  const checker = checkerOf(construction);
  const headers = new Int32Array(construction.netlist.inputs.length);
  for (let slot = 0; !checker.violation && (slot < arrivals.length || !checker.isEmpty); slot++) {
    if (ideal.kind === 'frames' && slot % ideal.frameSlots === 0 && slot < arrivals.length) {
      const frame = Array.from(
        { length: ideal.frameSlots },
        (_, place) => arrivals.at(slot + place)?.[0] ?? IDLE,
      );
      network.controller.announce?.(slot, frame);
    }
    headers.fill(IDLE).set(arrivals.at(slot) ?? []);
    const isEnabled = enables.at(slot) ?? true;
    network.controller.step(slot, headers, network.settings, isEnabled);
    const observation = network.move(slot, headers, isEnabled);
    checker.take(observation);
    watch?.(observation, network.settings);
  }
  return checker.violation;
}
