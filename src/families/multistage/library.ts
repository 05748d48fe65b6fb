import { parseProblem } from '../../contract/problem.js';
import { toList } from '../../kernels/arrays.js';
import { InputError, quote, requireInteger, UnmetError } from '../../kernels/errors.js';
import { toMatching } from '../../kernels/matching.js';
import { checkRound, checkRounds } from './checker.js';
import { capabilityOf, createRouter, resolveFabric, type Capability } from './fabrics.js';
import { FABRIC_OPTIONS } from './part.js';
import { RearrangeableClosRouter } from './policies/clos-rearrangeable.js';
import { Switchboard, type FabricOptions, type Round } from './router.js';
import { setSwap, type Element, type Settings, type Wiring } from './wiring.js';

/**
 * A stage's elements, from the top. 2×2 elements are a letter each: b for bar and x for cross. Any other element is
 * a list that gives, for each outlet, the inlet that drives it, or -1.
 */
export type StageSettings = string | number[][];

export interface RoutedRound {
  /** The connections of this round: the output of each input, or -1. */
  outputs: number[];
  stages: StageSettings[];
}

export interface FabricSize {
  stages: number;
  elements: number;
  crosspoints: number;
}

export interface Fabric {
  /** With the defaults filled in. */
  readonly options: FabricOptions;
  readonly capability: Capability;
  readonly size: FabricSize;
  /** The checked settings for a matching, where -1 or null is an idle input. An UnmetError names a link that blocks. */
  route(outputs: ArrayLike<number | null>): RoutedRound[];
  /** Adds one connection to those that stand, on a crossbar, Clos or Cantor fabric. Returns the inputs that it moved. */
  connect(input: number, output: number): number[];
  release(input: number): void;
  /** The settings of the connections that stand. */
  current(): RoutedRound;
  /** Pushes tokens through anyone's settings. Returns what is wrong with them. */
  check(round: RoutedRound): string[];
}

export function createFabric(given: FabricOptions): Fabric {
  const options = resolveFabric(parseProblem(FABRIC_OPTIONS, given));
  const router = createRouter(options);
  const { wiring } = router;
  const stages = stagesOf(wiring);
  const port = (name: string, value: number): number => requireInteger(name, value, 0, wiring.ports - 1);
  const switchboard = (): Switchboard => {
    if (router instanceof Switchboard) return router;
    throw new InputError(`a fabric of kind ${options.kind} routes whole matchings, not single connections`);
  };
  const checked = (rounds: Round[], wanted: Int32Array): RoutedRound[] => {
    const violations = checkRounds(wiring, rounds, wanted);
    if (violations.length > 0) throw new UnmetError(`the settings failed their check: ${violations[0]}`);
    return rounds.map(({ outputs, settings }) => ({
      outputs: toList(outputs),
      stages: stages.map((stage) => show(stage, settings)),
    }));
  };
  return {
    options,
    capability: capabilityOf(options),
    size: {
      stages: stages.length,
      elements: wiring.elements.length,
      crosspoints: wiring.elements.reduce((total, { inlets, outlets }) => total + inlets.length * outlets, 0),
    },
    route(outputs) {
      const wanted = toMatching(outputs, wiring.ports);
      const { rounds, refusals } = router.route(wanted);
      for (const { input, output, reason } of refusals) throw blocked(input, output, reason);
      return checked(rounds, wanted);
    },
    connect(input, output) {
      const board = switchboard();
      if (board.outputs[port('the input', input)] >= 0) throw new UnmetError(`input ${input} is in use`);
      if (board.outputs.includes(port('the output', output)))
        throw new UnmetError(`output ${output} is in use`);
      const reason = board.connect(input, output);
      if (reason !== undefined) throw blocked(input, output, reason);
      return board instanceof RearrangeableClosRouter ? board.moved : [];
    },
    release(input) {
      switchboard().release(port('the input', input));
    },
    current: () => checked([switchboard().round()], switchboard().outputs)[0],
    check: (round) =>
      checkRound(wiring, readSettings(wiring, round.stages), toMatching(round.outputs, wiring.ports)),
  };
}

function blocked(input: number, output: number, reason: string): UnmetError {
  return new UnmetError(`input ${input} cannot reach output ${output}: ${reason}`);
}

export function stagesOf({ elements }: Wiring): Element[][] {
  const stages: Element[][] = [];
  for (const element of elements) (stages[element.stage] ??= []).push(element);
  return stages;
}

function show(stage: readonly Element[], settings: Settings): StageSettings {
  if (stage[0].isSwap) return stage.map(({ firstLink }) => 'bx'[settings[firstLink]]).join('');
  return stage.map(({ firstLink, outlets }) => Array.from(settings.subarray(firstLink, firstLink + outlets)));
}

export function readSettings(wiring: Wiring, given: readonly StageSettings[]): Settings {
  const stages = stagesOf(wiring);
  if (given.length !== stages.length)
    throw new InputError(`the fabric has ${stages.length} stages, not ${given.length}`);
  const settings = new Int16Array(wiring.links).fill(-1);
  stages.forEach((elements, stage) => {
    if (given[stage].length !== elements.length)
      throw new InputError(`stage ${stage} has ${elements.length} elements, not ${given[stage].length}`);
    elements.forEach(({ isSwap, inlets, firstLink, outlets }, index) => {
      const [setting, name] = [given[stage][index], `element ${index} of stage ${stage}`];
      if (isSwap && (setting === 'b' || setting === 'x'))
        setSwap(settings, firstLink, Number(setting === 'x'));
      else if (isSwap || typeof setting === 'string' || setting.length !== outlets)
        throw new InputError(
          `${name} takes ${isSwap ? 'b or x' : `a list of ${outlets} inlets`}, not ${quote(setting)}`,
        );
      else
        settings.set(
          setting.map((inlet) => requireInteger(`an inlet of ${name}`, inlet, -1, inlets.length - 1)),
          firstLink,
        );
    });
  });
  return settings;
}
