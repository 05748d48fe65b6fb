import type { Description } from '../../contract/catalogue.js';
import type { Flows } from '../../machines/flows.js';
import { choice, count, type Configurable, type Setup } from '../../machines/setup.js';
import type { SwitchRules } from './checker.js';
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

export const PORTS = count('ports', 'N, the linecards', 2, 256);

export const TIMING = choice(
  'timing',
  'whether cells move a frame at a time, as in Keslassy, or slot by slot on the symmetric cycle',
  ['frame', 'slot'],
);
export const isFrameTimed = ({ timing }: Setup['parameters']): boolean => timing === 0;
