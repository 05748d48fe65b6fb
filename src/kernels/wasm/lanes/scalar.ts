// AssemblyScript. simd.ts with one lane, for processors on which WebAssembly has no SIMD.

export type Ints = i32;
export type Floats = f32;

export const LANES = 1;
export const LANE_BYTES = 4;

export function ints(value: i32): Ints {
  return value;
}

export function addInts(a: Ints, b: Ints): Ints {
  return a + b;
}

export function subInts(a: Ints, b: Ints): Ints {
  return a - b;
}

export function shiftLeft(a: Ints, bits: i32): Ints {
  return a << bits;
}

export function and(a: Ints, b: Ints): Ints {
  return a & b;
}

export function minInts(a: Ints, b: Ints): Ints {
  return min(a, b);
}

export function maxInts(a: Ints, b: Ints): Ints {
  return max(a, b);
}

export function minUnsigned(a: Ints, b: Ints): Ints {
  return min<u32>(a, b);
}

export function leastUnsignedLane(a: Ints): i32 {
  return a;
}

export function floats(value: f32): Floats {
  return value;
}

export function loadToAll(at: usize): Floats {
  return load<f32>(at);
}

export function add(a: Floats, b: Floats): Floats {
  return a + b;
}

export function sub(a: Floats, b: Floats): Floats {
  return a - b;
}

export function mul(a: Floats, b: Floats): Floats {
  return a * b;
}

export function div(a: Floats, b: Floats): Floats {
  return a / b;
}

export function squareRoot(a: Floats): Floats {
  return sqrt(a);
}

export function lesser(a: Floats, b: Floats): Floats {
  return b < a ? b : a;
}

export function greater(a: Floats, b: Floats): Floats {
  return a < b ? b : a;
}

export function ifAtMost(a: Floats, b: Floats, then: Floats, otherwise: Floats): Floats {
  return a <= b ? then : otherwise;
}

export function firstLane(a: Floats): f32 {
  return a;
}

export function greatestLane(a: Floats): Floats {
  return a;
}

export function bitsOf(a: Floats): Ints {
  return reinterpret<i32>(a);
}
