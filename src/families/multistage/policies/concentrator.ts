import {
  beside,
  lineNumbers,
  sorterStages,
  type Comparator,
  type ComparatorNetwork,
} from '../../../kernels/comparators.js';
import { InputError } from '../../../kernels/errors.js';
import { requirePowerOfTwo } from '../../../kernels/sizes.js';

/** Finds the `outputs` largest keys, in no order: two half sorters, and one comparator for each output. */
export function concentrator(inputs: number, outputs: number): ComparatorNetwork {
  requirePowerOfTwo('a concentrator', inputs, 'inputs');
  const half = inputs / 2;
  if (outputs > half)
    throw new InputError(
      `a concentrator of ${inputs} inputs cannot have ${outputs} outputs; the most is ${half}`,
    );
  const lines = lineNumbers(inputs);
  const sorters = beside(sorterStages(lines.slice(0, half)), sorterStages(lines.slice(half).reverse()));
  const kept = lines.slice(half - outputs, half);
  return {
    lines: inputs,
    stages: [...sorters, kept.map((line): Comparator => [line + outputs, line])],
    outputs: kept,
  };
}
