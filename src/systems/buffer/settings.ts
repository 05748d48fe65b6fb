export const LIMIT_RULES = ['dynamic', 'static', 'none'] as const;

export interface BufferSettings {
  readonly wholeBlocks: boolean;
  readonly limits: (typeof LIMIT_RULES)[number];
  /** A dynamic limit is this many times the card's free memory. */
  readonly freeMultiple: number;
  /** A static limit. Default: an equal share of the memory. */
  readonly queueLimitCells?: number | undefined;
}
