import type { Description } from '../../contract/catalogue.js';
import {
  choice,
  count,
  live,
  SEED,
  type Bound,
  type Configurable,
  type Parameters,
  type ParameterSpec,
} from '../../machines/setup.js';
import type { SwitchRules } from './checker.js';
import type { CrossbarLogic, Ledger } from './logic/ledger.js';
import { RequestGrantAccept } from './logic/request-grant-accept.js';
import { VoqSwitch, type Arbiter, type Requests } from './logic/voq-switch.js';

/** A switch that decides every slot by itself. */
export interface CrossbarDesign extends Description, Configurable {
  /** Small parameters that show it at work. */
  readonly sample: Readonly<Record<string, number | string>>;
  /** Whether an input can take several cells in a slot, as it must to start with a backlog. */
  readonly takesBursts: boolean;
  rules(parameters: Parameters): Omit<SwitchRules, 'ports'>;
  create(ledger: Ledger, parameters: Parameters): CrossbarLogic;
  /** What to do when its throughput falls short of an admissible load. */
  readonly remedy?: (parameters: Parameters) => string;
}

/** Every design's first parameters. */
export const COMMON: readonly ParameterSpec[] = [
  count('ports', 'N', 2, 256),
  count('queueCells', 'the most cells of one pair inside the switch', 1, 2 ** 24, 1024),
  count('inputCells', 'the most cells of one input inside the switch', 1, 2 ** 24, ({ ports, queueCells }) =>
    Math.min(ports * queueCells, 8192),
  ),
];

export const SAMPLE = { ports: 4, queueCells: 16 };
export const NO_LAG: Bound[] = [{ gauge: 'lagSlots', safe: 0, isProven: true }];
export const SPEEDUP = count('speedup', 'matchings in a slot', 1, 8, 1);
export const ROUNDS = live(
  count('rounds', 'rounds of request, grant and accept in a matching', 1, 256, ({ ports }) =>
    Math.ceil(Math.log2(ports)),
  ),
);

interface ArbiterDesign extends Description {
  readonly parameters?: readonly ParameterSpec[];
  readonly validate?: Configurable['validate'];
  /** Whether no request is ever left with both its ports free. */
  isMaximal(parameters: Parameters): boolean;
  arbiter(ledger: Ledger, requests: Requests, parameters: Parameters): Arbiter;
  readonly remedy?: CrossbarDesign['remedy'];
}

/** A crossbar with virtual output queues, and this arbiter. */
export function arbitrated(design: ArbiterDesign): CrossbarDesign {
  const { validate, remedy, ...rest } = design;
  return {
    ...rest,
    ...(validate && { validate }),
    parameters: [...COMMON, SPEEDUP, ...(design.parameters ?? [])],
    sample: SAMPLE,
    takesBursts: true,
    bounds: () => [],
    rules: (parameters) => ({
      fabric: 'matchings',
      count: parameters.speedup,
      isMaximal: design.isMaximal(parameters),
    }),
    create: (ledger, parameters) =>
      new VoqSwitch(ledger, parameters.speedup, (requests) => design.arbiter(ledger, requests, parameters)),
    remedy:
      remedy ??
      (() => 'a speedup of 2 makes any maximal matching stable; or reserve the rates in a bvn table'),
  };
}

const CHOICE = live(
  choice('choice', 'whether ports choose by their pointers or at random', ['pointers', 'random']),
);

/** PIM, RRM and iSLIP, which differ only in how they choose. */
export function iterative(
  description: Description,
  pointers: 'none' | 'move-on-grant' | 'move-on-accept',
): CrossbarDesign {
  const isRandom = (parameters: Parameters): boolean => pointers === 'none' || parameters.choice === 1;
  return arbitrated({
    ...description,
    parameters: pointers === 'none' ? [ROUNDS, SEED] : [ROUNDS, SEED, CHOICE],
    isMaximal: ({ rounds, ports }) => rounds >= ports,
    arbiter: (ledger, requests, parameters) =>
      new RequestGrantAccept(ledger, requests, {
        rounds: parameters.rounds,
        seed: isRandom(parameters) ? parameters.drawSeed : undefined,
        movesOnGrant: pointers === 'move-on-grant',
      }),
    remedy(parameters) {
      const enough = Math.ceil(Math.log2(parameters.ports)) + 1;
      const tunings = [
        ...(isRandom(parameters) ? [] : ['choice random']),
        ...(parameters.rounds < enough ? [`rounds ${enough}`] : []),
      ];
      const commands = tunings.map((tuning) => `"heddle ctl tune ${tuning}"`).join(' and ');
      return `${commands ? `run ${commands}, or ` : ''}reserve the rates in a bvn table`;
    },
  });
}
