import { InputError } from '../../../../kernels/errors.js';
import type { Stimulus } from '../../design.js';

export function requireSingleUnits({ arrivalUnits, requestUnits }: Readonly<Stimulus>): void {
  if (arrivalUnits !== 1 || requestUnits !== 1)
    throw new InputError('a slot carries one byte or cell; give a packet as a run of slots');
}
