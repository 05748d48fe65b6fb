export const LIMIT_RULES = ['dynamic', 'static', 'none'] as const;

export interface BufferSettings {
  readonly wholeBlocks: boolean;
  readonly limits: (typeof LIMIT_RULES)[number];
  /** A dynamic limit is this many times the card's free memory. */
  readonly freeMultiple: number;
  /** A static limit. Default: an equal share of the memory. */
  readonly queueLimitCells?: number | undefined;
}

export interface SupervisedSettings {
  readonly design: string;
  readonly parameters: Readonly<Record<string, number | string>>;
  /** Whether sizes below their bounds may be pushed. */
  readonly unguaranteed: boolean;
  /** Empty for the board's own traffic. */
  readonly pattern: string;
  readonly seed: number;
  readonly windowSlots: number;
  /** Whether the buffer stands still between windows. */
  readonly everySlot: boolean;
}
