import { z } from 'zod';
import { MOST_INTERCHANGE_SLOTS } from '../systems/delay-line/cell-states.js';
import { PLACES } from '../systems/delay-line/stage.js';

export const interchange = z
  .strictObject({
    slots: z.int().min(2).max(MOST_INTERCHANGE_SLOTS).describe('In one cycle; a power of two'),
  })
  .describe('A time-slot interchange of 2×2 switches and fibre loops');

export const interchangeControl = z.strictObject({
  places: PLACES.optional().describe("Each slot's place in the outgoing cycle"),
});
