// AssemblyScript. The arithmetic of the kernels, on four 32-bit values at once. The build compiles each kernel a second
// time with scalar.ts in this file's place, so the two must give the same bits.

export type Ints = v128;
export type Floats = v128;

export const LANES = 4;
export const LANE_BYTES = 16;

export function ints(value: i32): Ints {
  return i32x4.splat(value);
}

export function addInts(a: Ints, b: Ints): Ints {
  return i32x4.add(a, b);
}

export function subInts(a: Ints, b: Ints): Ints {
  return i32x4.sub(a, b);
}

export function shiftLeft(a: Ints, bits: i32): Ints {
  return i32x4.shl(a, bits);
}

export function and(a: Ints, b: Ints): Ints {
  return v128.and(a, b);
}

export function minInts(a: Ints, b: Ints): Ints {
  return i32x4.min_s(a, b);
}

export function maxInts(a: Ints, b: Ints): Ints {
  return i32x4.max_s(a, b);
}

export function minUnsigned(a: Ints, b: Ints): Ints {
  return i32x4.min_u(a, b);
}

export function leastUnsignedLane(a: Ints): i32 {
  a = i32x4.min_u(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_u(a, i32x4.shuffle(a, a, 1, 0, 3, 2)), 0);
}

export function floats(value: f32): Floats {
  return f32x4.splat(value);
}

/** The value at an address, in every lane. */
export function loadToAll(at: usize): Floats {
  return v128.load32_splat(at);
}

export function add(a: Floats, b: Floats): Floats {
  return f32x4.add(a, b);
}

export function sub(a: Floats, b: Floats): Floats {
  return f32x4.sub(a, b);
}

export function mul(a: Floats, b: Floats): Floats {
  return f32x4.mul(a, b);
}

export function div(a: Floats, b: Floats): Floats {
  return f32x4.div(a, b);
}

export function squareRoot(a: Floats): Floats {
  return f32x4.sqrt(a);
}

export function lesser(a: Floats, b: Floats): Floats {
  return f32x4.pmin(a, b);
}

export function greater(a: Floats, b: Floats): Floats {
  return f32x4.pmax(a, b);
}

export function ifAtMost(a: Floats, b: Floats, then: Floats, otherwise: Floats): Floats {
  return v128.bitselect(then, otherwise, f32x4.le(a, b));
}

export function firstLane(a: Floats): f32 {
  return f32x4.extract_lane(a, 0);
}

/** The greatest lane, in every lane. */
export function greatestLane(a: Floats): Floats {
  a = f32x4.pmax(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return f32x4.pmax(a, f32x4.shuffle(a, a, 1, 0, 3, 2));
}

export function bitsOf(a: Floats): Ints {
  return a;
}
