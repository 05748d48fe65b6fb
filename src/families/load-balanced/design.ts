import type { Description } from '../../contract/catalogue.js';
import type { Flows } from '../../machines/flows.js';
import {
  choice,
  count,
  type Bound,
  type Configurable,
  type ParameterSpec,
  type Setup,
} from '../../machines/setup.js';
import type { SwitchRules } from './checker.js';
import type { Gauge } from './events.js';
import type { Ledger, Memory, SwitchLogic } from './logic/ledger.js';

/** What sets a design's rules apart. By default it keeps order, loses nothing, and runs the symmetric cycle. */
export type OwnRules = Partial<Omit<SwitchRules, 'ports' | 'flows'>>;

/** A way to move cells through two fabrics and the buffers between them. */
export interface SwitchDesign extends Description, Configurable {
  /** Small parameters that show it at work. */
  readonly sample: Readonly<Record<string, number | string>>;
  /** Default: one for each pair of ports. */
  flows?(setup: Setup): Flows;
  memory(setup: Setup): Memory;
  rules(setup: Setup): OwnRules;
  create(ledger: Ledger, setup: Setup): SwitchLogic;
  /** What to do when its throughput falls short of an admissible load. Absent if only a contract holds it back. */
  readonly remedy?: (setup: Setup) => string;
  /** More for a run's result, from the cells that each flow offered in so many slots. */
  findings?(setup: Setup, offered: Float64Array, slots: number): Record<string, unknown>;
}

export const PORTS: ParameterSpec = { name: 'ports', meaning: 'N, the linecards', least: 2, most: 256 };

export const TIMING = choice(
  'timing',
  'whether cells move a frame at a time, as in Keslassy, or slot by slot on the symmetric cycle',
  ['frame', 'slot'],
);
export const isFrameTimed = ({ timing }: Setup['parameters']): boolean => timing === 0;

type Default = NonNullable<Parameters<typeof count>[4]>;

export const inputCells = (byDefault: Default): ParameterSpec =>
  count('inputCells', "each input's memory", 1, 2 ** 24, byDefault);
export const outputCells = (byDefault: Default): ParameterSpec =>
  count('outputCells', "each output's memory", 0, 2 ** 24, byDefault);

/** A cell lost inside would block its flow for ever, so designs that keep order refuse cells at the line. */
export const BACKLOG_CELLS = count(
  'backlogCells',
  'the most cells in the whole switch for one output',
  1,
  2 ** 24,
  ({ ports }) => 4 * ports * ports + 64,
);

export function backlogMemory({ parameters }: Setup): Memory {
  const { ports, backlogCells } = parameters;
  // The spare frame of each input is for dummies.
  const totalCells = ports * (backlogCells + ports);
  return { totalCells, backlogCells, inputCells: totalCells, outputCells: backlogCells, ...parameters };
}

/** A high-water mark that is never passed. */
export const atMost = (gauge: Gauge, safe: number, isProven = true): Bound => ({ gauge, safe, isProven });

/** The same for a memory, whose parameter has the gauge's name. */
export const fitsIn = (gauge: Gauge, safe: number, isProven = true): Bound => ({
  ...atMost(gauge, safe, isProven),
  parameter: gauge,
});

export const IN_ORDER = atMost('reorderedCells', 0);
