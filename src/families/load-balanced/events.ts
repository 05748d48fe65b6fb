import type { Vocabulary } from '../../machines/meters.js';

/**
 * What a load-balanced switch's trace records. An event's four numbers are flow, index, centre and output, with
 * -1 for what does not apply. The order gives each kind its number on the wire, so new kinds go at the end.
 */
export const EVENT_KINDS = [
  // The stimuli: a cell is taken in, or turned away at the line.
  'arrival',
  'refusal',
  // It crosses the first fabric, crosses the second, and leaves.
  'spread',
  'cross',
  'depart',
  // It is dropped at a central buffer.
  'loss',
  // A dummy cell crosses the first fabric, and the second. Its input stands in place of an index.
  'pad',
  'unpad',
  // A failure: the output that is the first number holds more than its memory.
  'overflow',
] as const;

export const [ARRIVAL, REFUSAL, SPREAD, CROSS, DEPART, LOSS, PAD, UNPAD, OVERFLOW] = EVENT_KINDS.keys();

/** High-water marks, in their order on the wire. docs/load-balanced.md says what each measures. */
export const GAUGES = [
  'inputCells',
  'centralCells',
  'outputCells',
  'spreadCells',
  'trailingCells',
  'reorderedCells',
  'inputSlots',
  'resequencingSlots',
  'delaySlots',
  'lagSlots',
] as const;
export type Gauge = (typeof GAUGES)[number];

export const INPUT_CELLS = 0;
export const CENTRAL_CELLS = 1;
export const OUTPUT_CELLS = 2;
export const SPREAD_CELLS = 3;
export const TRAILING_CELLS = 4;
export const REORDERED_CELLS = 5;
export const INPUT_SLOTS = 6;
export const RESEQUENCING_SLOTS = 7;
export const DELAY_SLOTS = 8;
export const LAG_SLOTS = 9;

export const VOCABULARY: Vocabulary = {
  eventKinds: EVENT_KINDS,
  eventFields: ['flow', 'index', 'centre', 'output'],
  failureKinds: ['overflow'],
  gauges: GAUGES,
};
