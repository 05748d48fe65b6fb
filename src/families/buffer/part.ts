export const LIMIT_RULES = ['planned', 'dynamic', 'static', 'none'] as const;
export type LimitRule = (typeof LIMIT_RULES)[number];

export interface BufferSettings {
  readonly wholeBlocks: boolean;
  /** Default: `planned` if the cards take a limit table, else `dynamic`. */
  readonly limits?: LimitRule | undefined;
  /** A dynamic limit is this many times the card's free memory. */
  readonly freeMultiple: number;
  /** A static limit. Default: an equal share of the memory. */
  readonly queueLimitCells?: number | undefined;
}
