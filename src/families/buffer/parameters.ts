// A buffer design has parameters and no table. These give it the shared handling.
import {
  resolveSetup,
  type Configurable,
  type GivenParameters,
  type Parameters,
} from '../../machines/setup.js';
import type { BufferDesign } from './design.js';

export function configurable(design: BufferDesign): Configurable & Pick<Required<Configurable>, 'validate'> {
  return {
    id: design.id,
    parameters: design.parameters,
    validate: ({ parameters }) => design.validate?.(parameters),
    bounds: ({ parameters }) => design.bounds(parameters),
  };
}

export function resolveParameters(design: BufferDesign, given: GivenParameters): Parameters {
  return resolveSetup(configurable(design), given).parameters;
}
