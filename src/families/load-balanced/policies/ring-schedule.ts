import type { Population, SlotTable } from '../racks/population.js';

/** Deals the cards, largest group first, into as many piles as that group has, and joins the piles. */
export function dealRing({ cards, sizes, firstCard, largestSize }: Population): Uint16Array {
  const bySize = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a] || a - b);
  const listed = bySize.flatMap((group) =>
    Array.from({ length: sizes[group] }, (_, index) => firstCard[group] + index),
  );
  const ring = new Uint16Array(cards);
  for (let pile = 0, at = 0; pile < largestSize; pile++) {
    for (let place = pile; place < cards; place += largestSize) ring[at++] = listed[place];
  }
  return ring;
}

/** From this size on, a group's cards lie further apart on the ring than any group of senders spans. */
export function isRingGuaranteed({ cards, largestSize }: Population): boolean {
  return cards >= largestSize ** 2;
}

/** Slides each group of senders round the ring, to see whether it ever covers too many cards of one group. */
export function doesRingFit(population: Population, ring: Uint16Array): boolean {
  if (isRingGuaranteed(population)) return true;
  const { cards, groups, sizes, groupOf } = population;
  return [...new Set(sizes)].every((span) => {
    const from = sizes.indexOf(span);
    const covered = new Int32Array(groups);
    for (let end = 0; span > 0 && end < cards + span; end++) {
      if (end >= span) covered[groupOf[ring[end - span]]]--;
      const to = groupOf[ring[end % cards]];
      if (++covered[to] > population.links(from, to)) return false;
    }
    return true;
  });
}

/** In slot t, card s reaches ring[(s + t) mod N]. */
export function unrollRing(
  ring: Uint16Array,
  table: SlotTable = new Uint16Array(ring.length ** 2),
): SlotTable {
  const cards = ring.length;
  for (let slot = 0; slot < cards; slot++) {
    table.set(ring.subarray(slot), slot * cards);
    table.set(ring.subarray(0, slot), (slot + 1) * cards - slot);
  }
  return table;
}
