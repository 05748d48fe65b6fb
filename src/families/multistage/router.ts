import type { Settings, Wiring } from './wiring.js';

/** Their order is their order on the wire, so new kinds go at the end. */
export const FABRIC_KINDS = [
  'crossbar',
  'clos-strict',
  'clos-rearrangeable',
  'benes',
  'cantor',
  'x2',
  '2x',
  'banyan',
  'batcher-banyan',
  'cst',
  'fat-tree',
] as const;
export type FabricKind = (typeof FABRIC_KINDS)[number];

export const CLOS_METHODS = ['slepian-duguid', 'bvn-framed', 'lee-hwang-carpinelli'] as const;
export type ClosMethod = (typeof CLOS_METHODS)[number];

export interface FabricOptions {
  kind: FabricKind;
  ports: number;
  /** Clos: the inputs of a first-stage switch. Default: the divisor of `ports` nearest its root, from below. */
  edgePorts?: number | undefined;
  /** `clos-strict`: the outputs of a last-stage switch. Default: `edgePorts`. */
  lastPorts?: number | undefined;
  /** Clos: the middle switches. Cantor: the Benes planes. Default: the fewest that never block. */
  middles?: number | undefined;
  /** `x2` and `2x`: the size of each stage's switches, from the inputs on. Default: two stages, as equal as can be. */
  factors?: readonly number[] | undefined;
  /** `fat-tree`: the rows of each switch's meshes. Default 2. */
  rows?: number | undefined;
  /** `clos-rearrangeable`. Default `slepian-duguid`, which moves few of the connections that stay. */
  method?: ClosMethod | undefined;
}

/** Connections that the fabric carries at once. */
export interface Round {
  /** The output of each input, or -1. */
  readonly outputs: Int32Array;
  readonly settings: Settings;
}

export interface Refusal {
  readonly input: number;
  readonly output: number;
  /** Names the link that it could not have. */
  readonly reason: string;
}

export interface Routing {
  readonly rounds: Round[];
  readonly refusals: Refusal[];
}

export interface Router {
  readonly wiring: Wiring;
  /** `outputs` must be a matching. Where two connections want one link, the first from input `favoured` on has it. */
  route(outputs: Int32Array, favoured?: number): Routing;
  /** Present if one input can reach several outputs at once. */
  multicast?(calls: readonly { source: number; destinations: readonly number[] }[]): Settings;
}

/** A fabric that is set up a connection at a time, and remembers its paths from one matching to the next. */
export abstract class Switchboard implements Router {
  readonly outputs: Int32Array;

  constructor(readonly wiring: Wiring) {
    this.outputs = new Int32Array(wiring.ports).fill(-1);
  }

  route(outputs: Int32Array, favoured = 0): Routing {
    const { ports } = this.wiring;
    const refusals: Refusal[] = [];
    for (let input = 0; input < ports; input++)
      if (this.outputs[input] !== outputs[input]) this.release(input);
    for (let turn = 0; turn < ports; turn++) {
      const input = (favoured + turn) % ports;
      const output = outputs[input];
      const reason = this.outputs[input] === output ? undefined : this.connect(input, output);
      if (reason !== undefined) refusals.push({ input, output, reason });
    }
    return { rounds: [this.round()], refusals };
  }

  /** Both ports must be idle. Returns why it is blocked, if it is. */
  connect(input: number, output: number): string | undefined {
    const reason = this.takePath(input, output);
    if (reason === undefined) this.outputs[input] = output;
    return reason;
  }

  release(input: number): void {
    if (this.outputs[input] >= 0) this.freePath(input, this.outputs[input]);
    this.outputs[input] = -1;
  }

  round(): Round {
    return { outputs: this.outputs.slice(), settings: this.settings() };
  }

  protected abstract takePath(input: number, output: number): string | undefined;
  protected abstract freePath(input: number, output: number): void;
  /** A fresh array. */
  protected abstract settings(): Settings;
}
