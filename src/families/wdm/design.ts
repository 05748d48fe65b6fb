import type { Description } from '../../contract/catalogue.js';
import { InputError } from '../../kernels/errors.js';
import {
  count,
  type Configurable,
  type Parameters,
  type ParameterSpec,
  type Setup,
} from '../../machines/setup.js';
import type { PacketRules } from './checker.js';
import { CONVERSION_TABLE, conversionIn, MOST_WAVELENGTHS, requireForm, type Form } from './conversion.js';
import type { Ledger } from './logic/ledger.js';

/** One slot is `decide` and then `carryOut`. Between them, another scheduler's settings may be put in. */
export interface WdmLogic {
  /** What each input of the fabric does in this slot, or -1 for nothing. */
  readonly settings?: Int32Array;
  decide(): void;
  /** Has the independent checker judge the settings, and their objective against an oracle's. */
  audit?(): string | undefined;
  carryOut(): void;
  /** Counts the packets in its memories. */
  held(): number;
}

export interface WdmDesign extends Description, Omit<Configurable, 'bounds'> {
  /** Many decisions are equally right, so a board's own are audited and followed, and not compared. */
  readonly hasTies: boolean;
  readonly sample: Readonly<Record<string, number | string>>;
  readonly remedy?: string;
  rules(parameters: Parameters): Omit<PacketRules, 'fibres' | 'wavelengths'>;
  create(ledger: Ledger, setup: Setup): WdmLogic;
}

export const FIBRES = count('fibres', 'the input fibres, and the output fibres', 1, 256);
export const WAVELENGTHS = count('wavelengths', 'the wavelengths of a fibre', 1, MOST_WAVELENGTHS);

/** The part of a design that has converters, of this form at the widest. */
export function converting(
  id: string,
  widest: Form,
  mostChannels: number,
  more: readonly ParameterSpec[],
): Pick<WdmDesign, 'id' | 'parameters' | 'table' | 'validate'> {
  const distance = count(
    'distance',
    'how far a converter moves a wavelength, without a table',
    0,
    MOST_WAVELENGTHS,
    1,
  );
  return {
    id,
    parameters: [FIBRES, WAVELENGTHS, distance, ...more],
    table: CONVERSION_TABLE,
    validate(setup) {
      requireChannels(id, setup.parameters, mostChannels);
      requireForm(id, conversionIn(setup), widest);
    },
  };
}

export function requireChannels(id: string, parameters: Parameters, most: number): void {
  const { outputFibres = 0 } = parameters as Partial<Parameters>;
  const channels = Math.max(parameters.fibres, outputFibres) * parameters.wavelengths;
  if (channels > most)
    throw new InputError(`${id} takes at most ${most} channels, and fibres × wavelengths is ${channels}`);
}

export function countUsed(cells: Int32Array): number {
  return cells.reduce((count, cell) => count + Number(cell >= 0), 0);
}
