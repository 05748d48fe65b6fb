import type { Vocabulary } from '../../machines/meters.js';

/**
 * What a trace of this family records. A packet is named by its input channel and the slot of its birth. A channel
 * is fibre × wavelengths + wavelength, and -1 is what does not apply. New kinds go at the end.
 */
export const EVENT_KINDS = [
  // The stimulus. The place is the output fibre, and the detail is the class.
  'arrival',
  // The scheduler's decision for one input of the fabric. The place is the setting.
  'set',
  // The place is the delay line or the receiver.
  'store',
  // The place is the output channel, and the detail is the electronic buffer that sent it.
  'depart',
  'drop',
  // A pipeline grants a packet that was already claimed. The place is the output, and the detail is the buffer.
  'waste',
  // The place is the pipeline's new depth.
  'depth',
  // A failure: two packets meet in a delay line.
  'collision',
] as const;

export const [ARRIVAL, SET, STORE, DEPART, DROP, WASTE, DEPTH, COLLISION] = EVENT_KINDS.keys();

/** High-water marks, in their order on the wire. */
export const GAUGES = ['delaySlots', 'sweeps'] as const;
export const [DELAY_SLOTS, SWEEPS] = GAUGES.keys();

export const VOCABULARY: Vocabulary = {
  eventKinds: EVENT_KINDS,
  eventFields: ['input', 'born', 'place', 'detail'],
  failureKinds: ['collision'],
  gauges: GAUGES,
};
