import type { FullGeometry, Section } from '../../contract/board.js';
import { requireRoom, type LoopLimits } from '../../contract/limits.js';
import type { Stage } from '../../contract/stage.js';
import { UnmetError } from '../../kernels/errors.js';
import { pushTokens, type StepRules, type StepTable } from './checker.js';
import { capabilityOf, createRouter } from './fabrics.js';
import { stagesOf } from './library.js';
import type { FabricSettings, RoutedFabric } from './part.js';
import type { Router } from './router.js';
import { optionsOf } from './shape.js';
import { StepCodec, stepRulesOf } from './steps.js';
import type { Wiring } from './wiring.js';

/** The host's side of a board's routed fabric, whoever chooses its connections. */
export class RoutedBoard {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  readonly rules: StepRules;
  /** One for each plane, since some remember their paths. */
  readonly routers: Router[];
  readonly wiring: Wiring;
  readonly codec: StepCodec;
  private checked: StepTable | undefined;

  constructor(
    geometry: FullGeometry,
    private readonly fabric: RoutedFabric,
    settings: FabricSettings | undefined,
    limits: LoopLimits,
  ) {
    const method = fabric.kind === 'clos-rearrangeable' ? settings?.closMethod : undefined;
    const options = { ...optionsOf(fabric, geometry.ports), method };
    this.rules = stepRulesOf(geometry, fabric);
    this.routers = Array.from({ length: this.rules.planes }, () => createRouter(options));
    this.wiring = this.routers[0].wiring;
    this.codec = new StepCodec(this.wiring, this.rules);
    this.worstProgramBytes = this.codec.bytesAt(fabric.steps);
    requireRoom(`${fabric.steps} steps of the ${fabric.kind} fabric`, this.worstProgramBytes, limits);
    const { cycleSlots = 0 } = geometry.scheduling ?? {};
    if (cycleSlots > fabric.steps)
      throw new UnmetError(`the fabric holds ${fabric.steps} steps, and the slot table needs ${cycleSlots}`);
    this.info = {
      kind: fabric.kind,
      capability: capabilityOf(options),
      elements: this.wiring.elements.length,
      steps: fabric.steps,
    };
  }

  /** Reads a decision back from its bytes, and keeps it for `view`. */
  unpack(sections: readonly Section[]): StepTable {
    return (this.checked = this.codec.unpack(sections));
  }

  /** The first step: the elements in each stage, and for each input its output and the [stage, element] pairs on its way. */
  view(): unknown {
    const { wiring } = this;
    const stages = stagesOf(wiring);
    const step = this.checked?.planes[0].at(0);
    const paths = Array.from({ length: wiring.ports }, () => ({
      output: -1,
      elements: [] as [number, number][],
    }));
    if (step) {
      const { arrived, carried } = pushTokens(
        wiring,
        step.settings,
        (input) => step.senders[input] === 1,
        this.rules.mayFork,
      );
      arrived.forEach((input, output) => input >= 0 && (paths[input].output = output));
      stages.forEach((elements, stage) => {
        elements.forEach(({ firstLink, outlets }, index) => {
          for (const input of carried.subarray(firstLink, firstLink + outlets))
            if (input >= 0) paths[input].elements.push([stage, index]);
        });
      });
    }
    return {
      kind: this.fabric.kind,
      stages: stages.map(({ length }) => length),
      steps: this.checked?.planes[0].length ?? 0,
      paths,
    };
  }
}
