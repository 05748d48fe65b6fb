/** FNV-1a, taking a whole number at a time in place of a byte. */
export function hashOf(values: ArrayLike<number>): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < values.length; index++) hash = Math.imul(hash ^ values[index], 0x01000193);
  return hash >>> 0;
}
