import { z } from 'zod';
import { MOST_INTERCHANGE_SLOTS } from '../families/delay-line/interchange.js';
import { INTERCHANGE_KINDS } from '../families/delay-line/part.js';
import { PLACES } from '../families/delay-line/stage.js';

export const interchange = z
  .strictObject({
    kind: z.enum(INTERCHANGE_KINDS).default('benes').describe('The construction'),
    slots: z.int().min(2).max(MOST_INTERCHANGE_SLOTS).describe('In one cycle'),
    maxDelay: z.int().min(0).default(0).describe('Of a line with known departures, in slots'),
    scale: z.int().min(0).default(0).describe('Of a three-stage construction; 0 for its default'),
  })
  .describe('A time-slot interchange, or a line with known departures, of switches and fibre');

export const interchangeControl = z.strictObject({
  places: PLACES.optional().describe("Each slot's place at the output, or null if it carries nothing"),
});
