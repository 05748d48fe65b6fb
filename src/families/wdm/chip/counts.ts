/** The head of CHIP_COUNTS. The hops lit on each wavelength follow. */
export const CHIP_COUNT_NAMES = [
  'slots',
  'delivered',
  // Lost: with every candidate taken; on a dead link; with no way to the destination; ahead of the control packet.
  'blocked',
  'darkened',
  'unrouted',
  'overtook',
  // Added up over the delivered.
  'hops',
  'rings',
  'offsets',
] as const;
export type ChipCounts = Record<(typeof CHIP_COUNT_NAMES)[number], number>;

export function chipCountsOf(table: ArrayLike<number>): ChipCounts {
  return Object.fromEntries(CHIP_COUNT_NAMES.map((name, index) => [name, table[index]])) as ChipCounts;
}

export function lostOf({ blocked, darkened, unrouted, overtook }: ChipCounts): number {
  return blocked + darkened + unrouted + overtook;
}
