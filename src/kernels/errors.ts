/** The caller's input is malformed or past a stated limit. Commands exit with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The input is well formed, but what it asks for cannot be done. Commands exit with status 1. */
export class UnmetError extends Error {
  override readonly name = 'UnmetError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows a user's value inside a one-line message, whatever it contains. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'a mapping';
  if (value === undefined) return 'nothing';
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value);
  if (typeof value !== 'string') return `a ${typeof value}`;
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
}

export function requireInteger(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${quote(value)}`);
}

export function requireSound(violations: readonly (string | undefined)[]): void {
  if (violations[0] !== undefined) throw new UnmetError(`the result failed its check: ${violations[0]}`);
}
