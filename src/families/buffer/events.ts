import type { Vocabulary } from '../../machines/meters.js';

/**
 * What a buffer's trace records. The four numbers of an event are queue, index, units and bank. A *unit* is the
 * design's byte, cell or block; `index` numbers a queue's units from 0, and names the first of those moved.
 * The order gives each kind its number on the wire, so new kinds go at the end.
 */
export const EVENT_KINDS = [
  // What the buffer was given. These have no index.
  'arrival',
  'request',
  // Moves: line to tail, and line straight to head.
  'store',
  'direct',
  // Tail to DRAM and DRAM to in-flight. Each makes its bank busy.
  'write',
  'read',
  // To in-flight with no access: from the tail, or from a write that is under way.
  'shortcut',
  // In-flight to head.
  'land',
  // Head to line, or in-flight to line in a design with no head.
  'deliver',
  // An arrival turned away because the DRAM is full, which is no failure of the design.
  'refusal',
  // Failures.
  'miss',
  'overflow',
  'stall',
  // Renaming: the physical queue, given as the bank, of an arriving cell and of a requested one.
  'assign',
  'translate',
  // An arrival turned away because no group with room has a free name.
  'no-name',
] as const;

export type EventKind = (typeof EVENT_KINDS)[number];

export const ARRIVAL = 0;
export const REQUEST = 1;
export const STORE = 2;
export const DIRECT = 3;
export const WRITE = 4;
export const READ = 5;
export const SHORTCUT = 6;
export const LAND = 7;
export const DELIVER = 8;
export const REFUSAL = 9;
export const MISS = 10;
export const OVERFLOW = 11;
export const STALL = 12;
export const ASSIGN = 13;
export const TRANSLATE = 14;
export const NO_NAME = 15;

/** Each design has gauges of its own. */
export const VOCABULARY: Omit<Vocabulary, 'gauges'> = {
  eventKinds: EVENT_KINDS,
  eventFields: ['queue', 'index', 'units', 'bank'],
  failureKinds: ['miss', 'overflow', 'stall'],
};
