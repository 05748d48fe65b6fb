/** `array` if it holds `length` items, else a larger blank one. Doubling makes growth stop after warm-up. */
export function atLeast<T extends Int32Array | Float64Array | Uint8Array>(array: T, length: number): T {
  if (array.length >= length) return array;
  return new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
}

/** Like `atLeast`, but the items are kept. */
export function extended<T extends Int32Array | Float64Array | Uint8Array>(array: T, length: number): T {
  const larger = atLeast(array, length);
  if (larger !== array) larger.set(array);
  return larger;
}

/** A plain copy. Several times faster than Array.from, which iterates. */
export function toList(array: Int32Array): number[] {
  const list = new Array<number>(array.length);
  for (let index = 0; index < array.length; index++) list[index] = array[index];
  return list;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

/** The largest value, or 0 if none is positive. */
export function largest(values: Float64Array | Int32Array): number {
  let most = 0;
  for (let index = 0; index < values.length; index++) if (values[index] > most) most = values[index];
  return most;
}

export function mean(values: ArrayLike<number>): number {
  return values.length === 0 ? 0 : sum(values) / values.length;
}

/** Nearest-rank quantile, for a `share` from 0 to 1. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (values.length === 0) return 0;
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];
}
