import type { FullGeometry, Section, Tables } from '../../contract/board.js';
import type { DataPlane } from '../../contract/driver.js';
import type { Queues } from '../../contract/queues.js';
import { InputError } from '../../kernels/errors.js';
import { inspectSteps, type StepRules } from './checker.js';
import { capabilityOf, createRouter } from './fabrics.js';
import type { RoutedFabric } from './part.js';
import type { Router } from './router.js';
import { optionsOf } from './shape.js';
import { StepCodec, stepRulesOf } from './steps.js';
import type { Wiring } from './wiring.js';

/** A routed fabric as the emulator runs it. A cell crosses only where, and for as long as, its input's token did. */
export class FabricModel implements DataPlane {
  private readonly router: Router;
  private readonly rules: StepRules;

  private readonly carriesAnyMatching: boolean;
  /** By shift: the rounds that a rotation takes, and the inputs that it leaves blocked. */
  private readonly rotations = new Map<number, { rounds: number; blocked: number[] }>();

  constructor(
    geometry: FullGeometry,
    fabric: RoutedFabric,
    private readonly queues: Queues,
  ) {
    const options = optionsOf(fabric, geometry.ports);
    this.router = createRouter(options);
    this.rules = stepRulesOf(geometry, fabric);

    this.carriesAnyMatching = ['strict', 'rearrangeable'].includes(capabilityOf(options));
  }

  load(sections: readonly Section[]): () => void {
    const { queues, rules } = this;
    if (this.carriesAnyMatching && !sections.some(({ kind }) => kind === 'fabric-settings'))
      return () => {
        this.playFallback();
      };
    const slots = joinedSlots(this.router.wiring, rules, sections);
    return () => {
      const left = slots.slice();
      queues.paths = (input, output, wanted) => {
        const joined = Math.min(wanted, left[input * queues.ports + output]);
        left[input * queues.ports + output] -= joined;
        return joined;
      };
    };
  }

  /** The board has the settings of its rotations built in. Their rounds share a rotation's time. */
  playFallback(): void {
    const { queues, rules } = this;
    const { ports } = queues;
    if (this.carriesAnyMatching) {
      queues.paths = undefined;
      return;
    }
    queues.paths = (input, output, wanted) => {
      const { rounds, blocked } = this.rotation((output + ports - input) % ports);
      return blocked.includes(input)
        ? 0
        : Math.max(0, Math.floor((wanted + rules.darkSlots) / rounds) - rules.darkSlots);
    };
  }

  tables(): Tables {
    return {};
  }

  private rotation(shift: number): { rounds: number; blocked: number[] } {
    let known = this.rotations.get(shift);
    if (known) return known;
    const { ports } = this.queues;
    const { rounds, refusals } = this.router.route(
      new Int32Array(ports).map((_, input) => (input + shift) % ports),
    );
    known = { rounds: rounds.length, blocked: refusals.map(({ input }) => input) };
    this.rotations.set(shift, known);
    return known;
  }
}

/** The same with no scheduler: the last settings stand, with or without a program, and carry whatever waits. */
export class ConnectionModel implements DataPlane {
  private readonly wiring: Wiring;
  private readonly rules: StepRules;
  private slots: Float64Array = new Float64Array(0);

  constructor(
    geometry: FullGeometry,
    fabric: RoutedFabric,
    private readonly queues: Queues,
  ) {
    this.wiring = createRouter(optionsOf(fabric, geometry.ports)).wiring;
    this.rules = stepRulesOf(geometry, fabric);
  }

  load(sections: readonly Section[]): () => void {
    const slots = joinedSlots(this.wiring, this.rules, sections);
    return () => {
      this.slots = slots;
      this.playFallback();
    };
  }

  playFallback(): void {
    const { queues } = this;
    this.slots.forEach((slots, pair) => {
      if (slots > 0) queues.serve(Math.floor(pair / queues.ports), pair % queues.ports, slots);
    });
  }

  tables(): Tables {
    return {};
  }
}

/** Vets a program's settings, and gives the slots of a frame for which they join each pair. */
function joinedSlots(wiring: Wiring, rules: StepRules, sections: readonly Section[]): Float64Array {
  const table = new StepCodec(wiring, rules).unpack(sections);
  const { violations, slots } = inspectSteps(wiring, table, rules);
  if (violations.length > 0) throw new InputError(violations[0]);
  const passes = table.cycleSlots === 0 ? 1 : Math.ceil(rules.frameSlots / table.cycleSlots);
  return slots.map((each) => each * passes);
}
