import { z } from 'zod';
import type { PartDeclaration } from '../../contract/family.js';
import { integer } from '../../contract/problem.js';
import { between, duration } from '../../contract/units.js';
import {
  MAX_RACKS,
  MAX_SLICES,
  MAX_SWITCHES,
  PART_KINDS,
  type Chassis,
  type PartEvent,
} from './racks/chassis.js';

/** `auto` is the ring where that is valid, and otherwise `slepian-duguid`. */
export const CONSTRUCTIONS = ['auto', 'ring', 'slepian-duguid', 'birkhoff'] as const;
export type Construction = (typeof CONSTRUCTIONS)[number];

export const PART_NAME = {
  part: z.enum(PART_KINDS),
  number: z.int().min(0).describe('Of the rack, or of the switch'),
  place: z.int().min(0).optional().describe('Of a card or a slice, in its rack'),
};

const section = z.strictObject({
  racks: integer(1, MAX_RACKS),
  cardsPerRack: integer(1, MAX_SWITCHES),
  switches: integer(1, MAX_SWITCHES).describe('MEMS switches; cardsPerRack + racks - 1 serve any population'),
  slices: integer(1, MAX_SLICES).default(1).describe('The crossbar slices that a rack needs'),
  spareSlices: integer(0, MAX_SLICES).default(0),
  settle: between(duration, '0ns', '60s').describe('From a mirror being told to move until it carries light'),
  drills: z.boolean().default(false).describe('Whether the board can be told to treat parts as dead'),
});
export type ChassisSection = z.output<typeof section>;

const control = z.strictObject({
  construction: z
    .enum(CONSTRUCTIONS)
    .default('auto')
    .describe('How the schedule is made. auto is the ring where that is valid, and otherwise slepian-duguid'),
  fullTables: z.boolean().default(false).describe("Send the crossbars' tables even where a ring would do"),
  mergeFrames: integer(0, 10_000)
    .default(0)
    .describe('Frames to wait after a change, so that a burst of them takes one epoch'),
  planAhead: z
    .boolean()
    .default(false)
    .describe('Use quiet frames to schedule the populations one event away'),
});
export type ChassisSettings = z.output<typeof control>;

const events = z
  .array(z.strictObject({ frame: z.int().min(0), action: z.enum(['pull', 'insert']), ...PART_NAME }))
  .max(1000)
  .describe('Parts that fail or return, by the frame since boot');

export const CHASSIS: PartDeclaration = {
  name: 'chassis',
  section: section.describe("A load-balanced router's racks and MEMS switches"),
  control: { chassis: control.prefault({}) },
  faults: { chassis: events.optional() },
  ownTraffic: 'an emulated chassis makes uniform traffic of its own',
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly chassis: ChassisSettings;
  }
  interface Parts {
    chassis: { shape: Chassis; sections: 'epoch' | 'drill'; tables: 'chassis-counts' | 'chassis-parts' };
  }
  interface PlantedFaults {
    readonly chassis?: readonly PartEvent[] | undefined;
  }
}
