// For inner loops over unordered data, where a mispredicted comparison costs more than the arithmetic.
// Both are exact for whole numbers below 2^52, and neither takes Infinity.

export function lesser(a: number, b: number): number {
  return 0.5 * (a + b - Math.abs(a - b));
}

export function greater(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}
