import { z } from 'zod';
import { FAULT_KINDS } from '../families/buffer/instruments.js';
import { LIMIT_RULES } from '../families/buffer/part.js';
import { MACHINES } from '../families/machines.js';
import { MAX_WINDOW_SLOTS } from '../machines/supervision/orders.js';
import { between, duration, size } from '../contract/units.js';

export const cardBuffers = z.strictObject({
  block: size.describe('What one DRAM access moves: a whole number of cells'),
  dramAccess: between(duration, '1ns', '1s').describe(
    'From the start of a read to its block being in the head cache',
  ),
  head: size.describe('The head cache, shared by the queues'),
  tail: size.describe('The tail cache, shared by the queues'),
  memory: size.describe('The DRAM, shared by the queues'),
  limitTable: z.boolean().default(false).describe('The cards take a limit for each queue'),
});

export const supervisedBuffer = z.strictObject({
  sram: between(size, '1B', '4GB').describe('What a design may use'),
  traceWords: z
    .int()
    .min(1)
    .max(2 ** 20)
    .default(8192)
    .describe('The most words of trace in one report'),
});

export const bufferControl = z.strictObject({
  wholeBlocks: z
    .boolean()
    .default(false)
    .describe('Round grants up to whole blocks, so that a head cache of one block is enough'),
  limits: z
    .enum(LIMIT_RULES)
    .optional()
    .describe("How a card's memory is shared. Default: planned if the cards take it, else dynamic"),
  freeMultiple: z
    .number()
    .gt(0)
    .max(1024)
    .default(1)
    .describe("A dynamic limit is this many times the card's free memory"),
  queueLimit: size.optional().describe('A static limit. Default: an equal share of the memory'),
});

export const supervisedControl = z.strictObject({
  design: z.string().describe('An id from "heddle list"'),
  parameters: z.record(
    z.string(),
    z.union([z.number(), z.string()], { error: 'expected a number or a word' }),
  ),
  unguaranteed: z.boolean().default(false).describe('Push sizes that are below their bounds'),
  pattern: z.string().default('random').describe("The board's test traffic; empty for its own line's"),
  seed: z
    .int()
    .min(0)
    .max(2 ** 32 - 1)
    .default(1),
  windowSlots: z
    .int()
    .min(1)
    .max(MAX_WINDOW_SLOTS)
    .default(1000)
    .describe('The length of each window of trace'),
  everySlot: z
    .boolean()
    .default(false)
    .describe('Hold the machine still between windows, so that every slot is checked'),
});

const faultOf = <Kind extends string>(kinds: readonly Kind[]): z.ZodType<{ kind: Kind; slot: number }> =>
  z
    .strictObject({ kind: z.enum(kinds), slot: z.int().min(0) })
    .describe('Committed once, at the first chance from this slot on');

export const bufferFault = faultOf(FAULT_KINDS);
export const machineFault = faultOf([...new Set(MACHINES.flatMap(({ faults }) => faults))]);
