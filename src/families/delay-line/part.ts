import { z } from 'zod';
import type { PartDeclaration } from '../../contract/family.js';
import { integer } from '../../contract/problem.js';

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

/** By slot of a cycle, when its packet leaves, counted from the start of the outgoing cycle; null if it has none. */
export type Places = readonly (number | null)[];

export const MOST_SLOTS = 2 ** 16;
export const MOST_INTERCHANGE_SLOTS = 4096;
export const WRONG_SWITCH = 'wrong-switch';
export const PLACE = integer(0, MOST_INTERCHANGE_SLOTS + MOST_SLOTS);
export const PLACES = z.array(PLACE.nullable()).max(MOST_INTERCHANGE_SLOTS);

const section = z
  .strictObject({
    kind: z.enum(INTERCHANGE_KINDS).default('benes').describe('The construction'),
    slots: integer(2, MOST_INTERCHANGE_SLOTS).describe('In one cycle'),
    maxDelay: z.int().min(0).default(0).describe('Of a line with known departures, in slots'),
    scale: z.int().min(0).default(0).describe('Of a three-stage construction; 0 for its default'),
  })
  .describe('A time-slot interchange, or a line with known departures, of switches and fibre');
/** Switches and fibre that move the slots of every cycle to other places. A size that is not given is 0. */
export type InterchangePart = z.output<typeof section>;

const control = z.strictObject({
  places: PLACES.optional().describe("Each slot's place at the output, or null if it carries nothing"),
});

export interface InterchangeSettings {
  /** Default: each slot keeps its place in an interchange, and a line admits none. */
  readonly places?: Places | undefined;
}

export const INTERCHANGE: PartDeclaration = {
  name: 'interchange',
  section,
  control: { interchange: control.optional() },
  enums: { kind: INTERCHANGE_KINDS },
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly interchange?: InterchangeSettings | undefined;
  }
  interface Parts {
    interchange: { shape: InterchangePart; sections: 'switch-states'; tables: 'slot-places' };
  }
}
