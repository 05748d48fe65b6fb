import { requirePowerOfTwo } from '../../kernels/sizes.js';
import type { Round, Router, Routing } from '../multistage/router.js';
import {
  restingSettings,
  WiringBuilder,
  type Element,
  type Settings,
  type Wiring,
} from '../multistage/wiring.js';
import {
  driverOf,
  flagsOfPairs,
  LEFT,
  mirrored,
  PARENT,
  RIGHT,
  type Pair,
  type TreeRound,
} from './logic/switch-words.js';
import { scheduleGeneral } from './policies/cst-general.js';
import { configureMulticasts, type Multicast } from './policies/cst-multicast.js';
import { scheduleWellNested } from './policies/cst-well-nested.js';
import { configureWidthOne } from './policies/cst-width1.js';

export interface TreeSchedule {
  /** One for each direction that has pairs. */
  readonly algorithms: string[];
  readonly rounds: TreeRound[];
}

type Rightward = (leaves: number, pairs: Pair[]) => [algorithm: string, rounds: TreeRound[]];

export const general: Rightward = (leaves, pairs) => ['cst-general', scheduleGeneral(leaves, pairs)];

/** The cheapest algorithm that is valid. Flags cannot show that pairs cross, so that is tested first. */
const cheapest: Rightward = (leaves, pairs) => {
  const flags = flagsOfPairs(leaves, pairs);
  if (flags === undefined) return general(leaves, pairs);
  const words = configureWidthOne(flags);
  return typeof words === 'number'
    ? ['cst-well-nested', scheduleWellNested(flags)]
    : ['cst-width1', [{ pairs, words }]];
};

/** The rightward pairs, and then the leftward ones in a mirror. */
export function schedulePairs(leaves: number, pairs: readonly Pair[], rightward = cheapest): TreeSchedule {
  const flipped = (some: readonly Pair[]): Pair[] => some.map(([a, b]) => [leaves - 1 - a, leaves - 1 - b]);
  const schedule: TreeSchedule = { algorithms: [], rounds: [] };
  for (const isMirrored of [false, true]) {
    const own = (isMirrored ? flipped(pairs) : pairs).filter(([source, destination]) => source < destination);
    if (own.length === 0) continue;
    const [algorithm, rounds] = rightward(leaves, own);
    schedule.algorithms.push(algorithm);
    for (const round of rounds)
      schedule.rounds.push(
        isMirrored ? { pairs: flipped(round.pairs), words: mirrored(round.words) } : round,
      );
  }
  return schedule;
}

// A leaf's element has the line at inlet 0 and outlet 0, and the tree at inlet 1 and outlet 1.
const LINE = 0;
const TREE = 1;

/** The circuit-switched tree as a fabric. Stage 0 is the leaves, and a switch's inlets and outlets are L, R and P. */
export class TreeRouter implements Router {
  readonly wiring: Wiring;
  /** By heap number. */
  private readonly nodes: Element[] = [];

  constructor(private readonly leaves: number) {
    const levels = requirePowerOfTwo('a circuit-switched tree', leaves);
    const builder = new WiringBuilder(leaves);
    const { nodes } = this;
    for (let leaf = 0; leaf < leaves; leaf++) nodes[leaves + leaf] = builder.add(0, [leaf, -1], 2);
    for (let level = 1; level <= levels; level++) {
      for (let node = leaves >> level; node < (2 * leaves) >> level; node++) {
        const children = [nodes[2 * node], nodes[2 * node + 1]];
        const upward = level === 1 ? TREE : PARENT;
        nodes[node] = builder.add(level, [...children.map(({ firstLink }) => firstLink + upward), -1], 3);
        children.forEach(({ inlets }, side) => (inlets[upward] = nodes[node].firstLink + side));
      }
    }
    this.wiring = builder.finish(nodes.slice(leaves).map(({ firstLink }) => firstLink + LINE));
  }

  route(outputs: Int32Array): Routing {
    const pairs = Array.from(outputs, (output, input): Pair => [input, output]).filter(
      ([, output]) => output >= 0,
    );
    const { rounds } = schedulePairs(this.leaves, pairs);
    const [first = { pairs: [], words: new Uint8Array(this.leaves) }, ...rest] = rounds;
    const loops = pairs.filter(([input, output]) => input === output);
    // A port's cells for itself turn round at its leaf, which then has no other business.
    return {
      rounds: [{ ...first, pairs: [...first.pairs, ...loops] }, ...rest].map((round) => this.toRound(round)),
      refusals: [],
    };
  }

  /** The multicasts must share no leaf. Throws an UnmetError if they need one link. */
  multicast(multicasts: readonly Multicast[]): Settings {
    const pairs = multicasts.flatMap(({ source, destinations }) =>
      destinations.map((leaf): Pair => [source, leaf]),
    );
    return this.toRound({ pairs, words: configureMulticasts(this.leaves, multicasts) }).settings;
  }

  private toRound({ pairs, words }: TreeRound): Round {
    const { leaves, nodes } = this;
    const [outputs, settings] = [new Int32Array(leaves).fill(-1), restingSettings(this.wiring)];
    for (const [input, output] of pairs) {
      outputs[input] = output;
      if (input !== output) settings[nodes[leaves + input].firstLink + TREE] = LINE;
      settings[nodes[leaves + output].firstLink + LINE] = input === output ? LINE : TREE;
    }
    for (let node = 1; node < leaves; node++) {
      for (const side of [LEFT, RIGHT, PARENT])
        settings[nodes[node].firstLink + side] = driverOf(words[node], side);
    }
    return { outputs, settings };
  }
}
