import { z } from 'zod';
import type { PartDeclaration } from '../../contract/family.js';
import { integer } from '../../contract/problem.js';
import { lineShare } from '../../contract/units.js';
import { MAX_TABLE_SLOTS } from '../../kernels/slot-table.js';

const port = z.int().min(0);

/** A flow as the configuration and `heddle ctl reserve` give it. */
export const FLOW = {
  input: port,
  output: port,
  rate: lineShare.describe('A share of the line rate, which is rounded up to whole cells in the table'),
  burstCells: integer(1, 2 ** 24)
    .optional()
    .describe('The most that it sends at once. Default 1'),
  maxDelayMicroseconds: z
    .number()
    .min(0)
    .max(1e9)
    .optional()
    .describe('Refuse any change that would let its cells wait longer'),
};
export type Flow = z.output<z.ZodObject<typeof FLOW>>;

/** `bvn-greedy` makes the table afresh at each change, from at most 2N - 1 matchings, and may need a speedup. */
export const TABLE_METHODS = ['bvn-framed', 'bvn-greedy'] as const;
export type TableMethod = (typeof TABLE_METHODS)[number];

const section = z
  .strictObject({ slots: integer(1, MAX_TABLE_SLOTS) })
  .describe('A crossbar that plays a table of reserved slots round and round');
export type SlotTablePart = z.output<typeof section>;

const control = z.strictObject({
  method: z.enum(TABLE_METHODS).default('bvn-framed'),
  everyPair: lineShare.optional().describe('The rate of each pair that is not listed'),
  flows: z.array(z.strictObject(FLOW)).default([]),
});
export type ReservationSettings = z.output<typeof control>;

export const SLOT_TABLE: PartDeclaration = {
  name: 'slotTable',
  section,
  control: { reservations: control.prefault({}) },
  queues: 'schedules',
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly reservations: ReservationSettings;
  }
  interface Parts {
    slotTable: { shape: SlotTablePart; sections: 'table-patch'; tables: 'table-hash' };
  }
}
