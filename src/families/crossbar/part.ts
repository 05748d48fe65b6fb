import { z } from 'zod';
import type { TableMethod } from './reservations.js';

const port = z.int().min(0);
export const RATE = z.union([z.number().gt(0).max(1), z.string().max(32)], {
  error: 'expected a share of the line, such as 0.25 or 1/4',
});

/** A flow as the configuration and `heddle ctl reserve` give it. */
export const FLOW = {
  input: port,
  output: port,
  rate: RATE.describe('A share of the line rate, which is rounded up to whole cells in the table'),
  burstCells: z
    .int()
    .min(1)
    .max(2 ** 24)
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

export interface ReservationSettings {
  readonly method: TableMethod;
  readonly everyPair?: Flow['rate'] | undefined;
  readonly flows: readonly Flow[];
}
