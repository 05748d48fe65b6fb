// Sets of ports as bits. A set is `words` words of an array, from `base` on.

export function wordsFor(ports: number): number {
  return (ports + 31) >> 5;
}

export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

export function everyPort(ports: number): Int32Array {
  return new Int32Array(wordsFor(ports)).map((_, word) => (32 * (word + 1) <= ports ? -1 : ~(-1 << ports)));
}

/** The first of some `bits` at or cyclically after `pointer`. Turning them saves a branch that is a coin toss. */
export function firstInWord(bits: number, pointer: number): number {
  return (lowestBit((bits >>> pointer) | (bits << -pointer)) + pointer) & 31;
}

/** The first port at or cyclically after `pointer` that is in both the set and `mask`, or -1. */
export function firstFrom(sets: Int32Array, base: number, mask: Int32Array, pointer: number): number {
  const words = mask.length;
  if (words === 1) {
    const bits = sets[base] & mask[0];
    return bits === 0 ? -1 : firstInWord(bits, pointer);
  }
  for (let turn = 0, word = pointer >> 5, from = -1 << pointer; turn <= words; turn++, from = -1) {
    const bits = sets[base + word] & mask[word] & from;
    if (bits !== 0) return 32 * word + lowestBit(bits);
    if (++word === words) word = 0;
  }
  return -1;
}

/** One of the same ports, picked evenly by 30 bits of chance, or -1. */
export function anyOf(sets: Int32Array, base: number, mask: Int32Array, chance: number): number {
  let count = 0;
  for (let word = 0; word < mask.length; word++)
    for (let bits = sets[base + word] & mask[word]; bits !== 0; bits &= bits - 1) count++;
  for (let word = 0, skip = count > 0 ? chance % count : 0; word < mask.length; word++) {
    for (let bits = sets[base + word] & mask[word]; bits !== 0; bits &= bits - 1)
      if (skip-- === 0) return 32 * word + lowestBit(bits);
  }
  return -1;
}
