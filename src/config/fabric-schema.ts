// The parts of a configuration for routed fabrics, slot tables and fair-frame.
import { z } from 'zod';
import { MAX_TABLE_SLOTS, TABLE_METHODS } from '../families/crossbar/reservations.js';
import { FLOW, RATE } from '../families/crossbar/part.js';
import { CONNECTION } from '../families/multistage/connection-stage.js';
import { FABRIC_SHAPE } from '../families/multistage/fabrics.js';
import { MAX_STEPS } from '../families/multistage/shape.js';
import { CLOS_METHODS } from '../families/multistage/router.js';
import { FAIR_FRAME_DEFAULTS } from '../families/tree/part.js';
import { MATCHERS } from '../families/tree/policies/fair-frame.js';

const depth = z.int().min(1).max(MAX_STEPS);

export const FABRIC_PARTS = {
  fabric: z
    .strictObject({
      ...FABRIC_SHAPE,
      steps: depth.describe('The settings of all its elements that a plane holds for a frame'),
    })
    .optional()
    .describe('The elements behind the scheduler, which the host sets'),
  slotTable: z
    .strictObject({ slots: z.int().min(1).max(MAX_TABLE_SLOTS) })
    .optional()
    .describe('A crossbar that plays a table of reserved slots round and round'),
  roundTable: z
    .strictObject({ depth: depth.describe('The most matchings in a frame') })
    .optional()
    .describe('A crossbar that fair-frame schedules'),
};

export const FABRIC_CONTROLS = {
  fabric: z
    .strictObject({
      closMethod: z.enum(CLOS_METHODS).default('slepian-duguid').describe('For clos-rearrangeable'),
      connections: z.array(z.strictObject(CONNECTION)).default([]).describe('For a fabric with no scheduler'),
    })
    .prefault({}),
  reservations: z
    .strictObject({
      method: z.enum(TABLE_METHODS).default('bvn-framed'),
      everyPair: RATE.optional().describe('The rate of each pair that is not listed'),
      flows: z.array(z.strictObject(FLOW)).default([]),
    })
    .prefault({}),
  fairFrame: z
    .strictObject({
      rounds: depth.optional().describe('In a frame. Default: as many as the table and the link allow'),
      matcher: z.enum(MATCHERS).default(FAIR_FRAME_DEFAULTS.matcher),
      topUp: z
        .boolean()
        .default(FAIR_FRAME_DEFAULTS.topUp)
        .describe('Let a connection with room take later packets too'),
      load: z
        .number()
        .gt(0)
        .max(1)
        .default(FAIR_FRAME_DEFAULTS.load)
        .describe('Of the traffic for which the frame is sized'),
      meanBurst: z
        .number()
        .min(1)
        .default(FAIR_FRAME_DEFAULTS.meanBurst)
        .describe('Of that traffic, in cells'),
    })
    .prefault({}),
};
