import type { Vocabulary } from '../../machines/meters.js';

/**
 * What a crossbar's trace records. An event's four numbers are input, output, index and detail, with -1 for what
 * does not apply. An index counts the cells of one pair from 0. New kinds go at the end.
 */
export const EVENT_KINDS = [
  // The stimuli: a cell is taken in, finds its memory full, or is knocked out. An arrival's detail is the slot in
  // which an output-buffered switch would send it.
  'arrival',
  'refusal',
  'loss',
  // An output grants an input. The matching's number in the slot stands in place of an index, and the detail is the round.
  'grant',
  // A cell crosses. The detail is the matching's number in the slot, or the buffer that it goes to.
  'cross',
  'depart',
] as const;

export const [ARRIVAL, REFUSAL, LOSS, GRANT, CROSS, DEPART] = EVENT_KINDS.keys();

/** High-water marks, in their order on the wire. */
export const GAUGES = ['inputCells', 'delaySlots', 'lagSlots'] as const;
export const [INPUT_CELLS, DELAY_SLOTS, LAG_SLOTS] = GAUGES.keys();

export const VOCABULARY: Vocabulary = {
  eventKinds: EVENT_KINDS,
  eventFields: ['input', 'output', 'index', 'detail'],
  failureKinds: [],
  gauges: GAUGES,
};
