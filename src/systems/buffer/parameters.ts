import { InputError, quote, requireInteger } from '../../kernels/errors.js';
import type { BufferDesign, Parameters } from './design.js';

export type GivenParameters = Readonly<Record<string, unknown>>;

/** Validates what a user gave and fills in the rest. A size below its bound is allowed here. */
export function resolveParameters(design: BufferDesign, given: GivenParameters): Parameters {
  const names = design.parameters.map(({ name }) => name);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`${design.id} has no parameter ${quote(unknown)}; it has ${names.join(', ')}`);
  }
  const resolved: Record<string, number> = {};
  for (const { name, meaning, least, most, choices, byDefault } of design.parameters) {
    const value = given[name] ?? byDefault?.(resolved);
    if (value === undefined) throw new InputError(`${design.id} needs ${name}: ${meaning}`);
    if (choices && typeof value !== 'number' && !choices.includes(value as string)) {
      throw new InputError(`${name} must be one of ${choices.join(', ')}, not ${quote(value)}`);
    }
    resolved[name] = requireInteger(
      name,
      choices && typeof value === 'string' ? choices.indexOf(value) : value,
      least,
      most,
    );
  }
  design.validate?.(resolved);
  return resolved;
}

/** With each choice as its word. */
export function displayParameters(
  design: BufferDesign,
  parameters: Parameters,
): Record<string, number | string> {
  return Object.fromEntries(
    design.parameters.map(({ name, choices }) => [name, choices?.[parameters[name]] ?? parameters[name]]),
  );
}

/** Each size that is below its bound, in words. */
export function shortfalls(design: BufferDesign, parameters: Parameters): string[] {
  return design
    .bounds(parameters)
    .filter(({ parameter, safe }) => parameters[parameter] < safe)
    .map(
      ({ parameter, safe }) =>
        `${parameter} is ${parameters[parameter]}, below ${design.id}'s bound of ${safe}`,
    );
}
