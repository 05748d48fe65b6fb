/** From the papers' ports, which count from 1 with null for idle. */
export const fromOne = (ports) => ports.map((port) => (port === null ? -1 : port - 1));

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** Hands over every permutation of 0..count-1, in one array that is reused. */
export function forEachPermutation(count, use) {
  const items = Int32Array.from(upTo(count));
  const swap = (a, b) => ([items[a], items[b]] = [items[b], items[a]]);
  const arrange = (from) => {
    if (from === count) return use(items);
    for (let at = from; at < count; at++) {
      swap(from, at);
      arrange(from + 1);
      swap(from, at);
    }
  };
  arrange(0);
}
