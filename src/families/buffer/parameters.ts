// A buffer design has parameters and no table. These give it the shared handling.
import * as setup from '../../machines/setup.js';
import type { BufferDesign, Parameters } from './design.js';

export type GivenParameters = setup.GivenParameters;

export function configurable(
  design: BufferDesign,
): setup.Configurable & Pick<Required<setup.Configurable>, 'validate'> {
  return {
    id: design.id,
    parameters: design.parameters,
    validate: ({ parameters }) => design.validate?.(parameters),
    bounds: ({ parameters }) => design.bounds(parameters),
  };
}

export function resolveParameters(design: BufferDesign, given: GivenParameters): Parameters {
  return setup.resolveSetup(configurable(design), given).parameters;
}

export function displayParameters(
  design: BufferDesign,
  parameters: Parameters,
): Record<string, number | string> {
  return setup.displaySetup(configurable(design), { parameters, table: [] });
}

export function shortfalls(design: BufferDesign, parameters: Parameters): string[] {
  return setup.shortfalls(configurable(design), { parameters, table: [] });
}
