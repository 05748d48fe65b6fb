/** What the work gave, and the milliseconds that it took. */
export function timed<T>(work: () => T): [T, number] {
  const startMs = performance.now();
  return [work(), performance.now() - startMs];
}
