/** 32 well-mixed bits from three numbers. A machine's chances come from here, so a replay needs no generator's state. */
export function draw(seed: number, a: number, b: number): number {
  return mix(mix(mix(seed + 0x9e3779b9) ^ a) + b);
}

/** The finaliser of MurmurHash3. */
function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}
