/** Their order is their order on the wire, so new kinds go at the end. */
export const INTERCHANGE_KINDS = [
  'benes',
  'direct',
  'clos',
  'batcher-banyan',
  'compressor',
  'decompressor',
  'non-overtaking',
  'flexible',
  'flexible-cells',
  'flexible-fibres',
  'cantor',
  'cantor-plain',
] as const;
export type InterchangeKind = (typeof INTERCHANGE_KINDS)[number];

/** Switches and fibre that move the slots of every cycle to other places. A size that is not given is 0. */
export interface InterchangePart {
  readonly kind: InterchangeKind;
  /** In one cycle. */
  readonly slots: number;
  readonly maxDelay: number;
  readonly scale: number;
}

/** By slot of a cycle, when its packet leaves, counted from the start of the outgoing cycle; null if it has none. */
export type Places = readonly (number | null)[];

export interface InterchangeSettings {
  /** Default: each slot keeps its place in an interchange, and a line admits none. */
  readonly places?: Places | undefined;
}
