import { InputError } from './errors.js';

/** Returns log₂ of the count. */
export function requirePowerOfTwo(what: string, count: number, unit = 'ports'): number {
  const bits = Math.log2(count);
  if (Number.isInteger(bits) && bits >= 1) return bits;
  const below = 2 ** Math.floor(bits);
  const nearest = below < 2 || count - below >= 2 * below - count ? 2 * below : below;
  throw new InputError(
    `${what} cannot have ${count} ${unit}: it needs a power of two, and the nearest is ${nearest}`,
  );
}

export function divisorsOf(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1).filter((divisor) => count % divisor === 0);
}

export function requireDivisor(name: string, value: number, ports: number): number {
  if (ports % value === 0) return value;
  const nearest = divisorsOf(ports).reduce((best, each) =>
    Math.abs(each - value) <= Math.abs(best - value) ? each : best,
  );
  throw new InputError(
    `${name} cannot be ${value}: it must divide the ${ports} ports, and the nearest that does is ${nearest}`,
  );
}

/** The largest divisor that is no more than the square root. */
export function rootDivisor(ports: number): number {
  return Math.max(...divisorsOf(ports).filter((divisor) => divisor * divisor <= ports));
}
