import { InputError } from '../../../kernels/errors.js';
import type { Refusal, Router, Routing } from '../router.js';
import { join, restingSettings, WiringBuilder, type Element, type Settings, type Wiring } from '../wiring.js';

/**
 * Stages that each replace one digit of a cell's line by that digit of its output, so that paths are unique.
 * X2 starts with the highest digit, and its mirror image 2X with the lowest. Nesting the two-stage construction
 * along any tree of factors gives this network for the tree's leaves in order.
 */
export class DigitStages {
  private readonly stages: { readonly size: number; readonly stride: number; readonly elements: Element[] }[];

  /** Adds the stages behind `lines`, which then holds their exits. */
  constructor(
    builder: WiringBuilder,
    lines: number[],
    factors: readonly number[],
    isMirrored: boolean,
    private readonly firstStage = 0,
  ) {
    const productOf = (some: readonly number[]): number => some.reduce((a, b) => a * b, 1);
    if (productOf(factors) !== lines.length)
      throw new InputError(`the factors make ${productOf(factors)} ports, not ${lines.length}`);
    this.stages = factors.map((size, stage) => {
      const stride = productOf(isMirrored ? factors.slice(0, stage) : factors.slice(stage + 1));
      const elements = Array.from({ length: lines.length / size }, (_, index) => {
        const top = (index - (index % stride)) * size + (index % stride);
        return builder.addInPlace(
          firstStage + stage,
          lines,
          Array.from({ length: size }, (_, digit) => top + digit * stride),
        );
      });
      return { size, stride, elements };
    });
  }

  /** Sets the path from a line to an output, unless one of its links has an owner. Then it says which. */
  steer(
    settings: Settings,
    owners: Int32Array,
    input: number,
    firstLine: number,
    output: number,
  ): string | undefined {
    const hops: [Element, number, number][] = [];
    let line = firstLine;
    for (const [stage, { size, stride, elements }] of this.stages.entries()) {
      const index = Math.floor(line / (stride * size)) * stride + (line % stride);
      const [inlet, outlet] = [Math.floor(line / stride) % size, Math.floor(output / stride) % size];
      const owner = owners[elements[index].firstLink + outlet];
      if (owner >= 0)
        return `inputs ${owner} and ${input} both need the link from outlet ${outlet} of element ${index} in stage ${this.firstStage + stage}`;
      hops.push([elements[index], inlet, outlet]);
      line += (outlet - inlet) * stride;
    }
    for (const [element, inlet, outlet] of hops) {
      join(settings, element, inlet, outlet);
      owners[element.firstLink + outlet] = input;
    }
    return undefined;
  }
}

export class UniquePathRouter implements Router {
  readonly wiring: Wiring;
  private readonly stages: DigitStages;

  constructor(ports: number, factors: readonly number[], isMirrored: boolean) {
    const builder = new WiringBuilder(ports);
    const lines = builder.entries();
    this.stages = new DigitStages(builder, lines, factors, isMirrored);
    this.wiring = builder.finish(lines);
  }

  route(wanted: Int32Array, favoured = 0): Routing {
    const { ports, links } = this.wiring;
    const [outputs, settings, owners] = [
      wanted.slice(),
      restingSettings(this.wiring),
      new Int32Array(links).fill(-1),
    ];
    const refusals: Refusal[] = [];
    for (let turn = 0; turn < ports; turn++) {
      const input = (favoured + turn) % ports;
      const output = outputs[input];
      const reason = output < 0 ? undefined : this.stages.steer(settings, owners, input, input, output);
      if (reason === undefined) continue;
      refusals.push({ input, output, reason });
      outputs[input] = -1;
    }
    return { rounds: [{ outputs, settings }], refusals };
  }
}

/** Whether, read round a circle, it has one rising run and one falling run. Idle inputs are skipped. */
export function isCircularUnimodal(outputs: ArrayLike<number>): boolean {
  const busy = Array.from(outputs).filter((output) => output >= 0);
  const isPeak = (output: number, at: number): boolean =>
    output > (busy.at(at - 1) ?? 0) && output > busy[(at + 1) % busy.length];
  return busy.filter(isPeak).length <= 1;
}
