import { z } from 'zod';
import { messageOf } from '../kernels/errors.js';
import { CONSTRUCTIONS } from '../families/load-balanced/policies/linecard-schedule.js';
import {
  MAX_RACKS,
  MAX_SLICES,
  MAX_SWITCHES,
  Parts,
  type Chassis,
  type PartEvent,
} from '../families/load-balanced/racks/chassis.js';
import { PART_NAME } from '../families/load-balanced/racks/drills.js';
import type { Complaint } from '../contract/problem.js';
import { between, duration } from '../contract/units.js';

export const chassis = z.strictObject({
  racks: z.int().min(1).max(MAX_RACKS),
  cardsPerRack: z.int().min(1).max(MAX_SWITCHES),
  switches: z
    .int()
    .min(1)
    .max(MAX_SWITCHES)
    .describe('MEMS switches; cardsPerRack + racks - 1 serve any population'),
  slices: z.int().min(1).max(MAX_SLICES).default(1).describe('The crossbar slices that a rack needs'),
  spareSlices: z.int().min(0).max(MAX_SLICES).default(0),
  settle: between(duration, '0ns', '60s').describe('From a mirror being told to move until it carries light'),
  drills: z.boolean().default(false).describe('Whether the board can be told to treat parts as dead'),
});

export function chassisOf({ settle, drills, ...counts }: z.output<typeof chassis>): Chassis {
  return { ...counts, settleMicroseconds: Math.ceil(settle / 1000), canDrill: drills };
}

/** The other way, as a configuration's text has it. */
export function chassisSection({
  settleMicroseconds,
  canDrill,
  ...counts
}: Chassis): z.input<typeof chassis> {
  return { ...counts, settle: `${settleMicroseconds}us`, drills: canDrill };
}

export const chassisControl = z.strictObject({
  construction: z
    .enum(CONSTRUCTIONS)
    .default('auto')
    .describe('How the schedule is made. auto is the ring where that is valid, and otherwise slepian-duguid'),
  fullTables: z.boolean().default(false).describe("Send the crossbars' tables even where a ring would do"),
  mergeFrames: z
    .int()
    .min(0)
    .max(10_000)
    .default(0)
    .describe('Frames to wait after a change, so that a burst of them takes one epoch'),
  planAhead: z
    .boolean()
    .default(false)
    .describe('Use quiet frames to schedule the populations one event away'),
});

export const chassisEvents = z
  .array(z.strictObject({ frame: z.int().min(0), action: z.enum(['pull', 'insert']), ...PART_NAME }))
  .max(1000)
  .describe('Parts that fail or return, by the frame since boot');

export function chassisComplaints(
  board: { ports: number; chassis?: z.output<typeof chassis> | undefined },
  events: readonly PartEvent[] = [],
): Complaint[] {
  const path = ['emulator', 'faults', 'chassis'];
  if (!board.chassis) return events.length > 0 ? [{ path, message: 'needs board.chassis' }] : [];
  const parts = new Parts(chassisOf(board.chassis));
  if (board.ports !== parts.cards)
    return [{ path: ['board', 'ports'], message: `must be racks × cardsPerRack, which is ${parts.cards}` }];
  return events.flatMap((event, index) => {
    try {
      parts.mark(new Uint8Array(parts.count), event, 1);
      return [];
    } catch (error) {
      return { path: [...path, index], message: messageOf(error) };
    }
  });
}
