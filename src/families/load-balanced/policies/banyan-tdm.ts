import { InputError } from '../../../kernels/errors.js';
import { primeFactors, tabulate, type TdmFabric } from './symmetric-tdm.js';

/** All the elements of stage s flip every 2^s slots, so in slot t line x reaches x XOR t. */
export function banyanTdm(ports: number): TdmFabric {
  if ((ports & (ports - 1)) !== 0)
    throw new InputError(`a banyan needs a power of two of ports, not ${ports}`);
  return tabulate(ports, primeFactors(ports), (slot, stride) => Math.floor(slot / stride));
}
