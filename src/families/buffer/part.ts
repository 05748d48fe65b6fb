import { z } from 'zod';
import type { PartDeclaration } from '../../contract/family.js';
import { between, duration, size } from '../../contract/units.js';
import { faultSchema, type Fault } from '../../machines/meters.js';

export const LIMIT_RULES = ['planned', 'dynamic', 'static', 'none'] as const;
export type LimitRule = (typeof LIMIT_RULES)[number];

export const FAULT_KINDS = ['skip-fetch', 'bank-conflict', 'swap-blocks'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];
export const MAX_BLOCK_CELLS = 2 ** 14;

/** The memories of each input's line card. */
export interface CardBuffers {
  readonly blockCells: number;
  /** From the start of a DRAM read to its block being in the head cache. */
  readonly accessSlots: number;
  readonly headCells: number;
  readonly tailCells: number;
  /** Shared by all the card's queues. */
  readonly memoryCells: number;
  /** It takes a limit for each queue, and not only one for each card. */
  readonly hasLimitTable?: boolean;
}

const section = z.strictObject({
  block: size.describe('What one DRAM access moves: a whole number of cells'),
  dramAccess: between(duration, '1ns', '1s').describe(
    'From the start of a read to its block being in the head cache',
  ),
  head: size.describe('The head cache, shared by the queues'),
  tail: size.describe('The tail cache, shared by the queues'),
  memory: size.describe('The DRAM, shared by the queues'),
  limitTable: z.boolean().default(false).describe('The cards take a limit for each queue'),
});
export type CardSection = z.output<typeof section>;

const control = z.strictObject({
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
/** `queueLimit` is in bytes. The driver adds the same in cells. */
export type BufferSettings = z.output<typeof control> & { readonly queueLimitCells?: number | undefined };

export const LINE_CARDS: PartDeclaration = {
  name: 'buffer',
  section: section.describe("Each input's line card, whose refills the host plans"),
  control: { buffer: control.prefault({}) },
  faults: { buffer: faultSchema(FAULT_KINDS) },
  abilities: ['hasLimitTable'],
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly buffer: BufferSettings;
  }
  interface Parts {
    buffer: {
      shape: CardBuffers;
      sections: 'refills' | 'queue-limits' | 'limit-table';
      tables: 'head-credits' | 'card-counters';
    };
  }
  interface PlantedFaults {
    readonly buffer?: Fault | undefined;
  }
}
