import { z } from 'zod';
import { QUASI_FLOW } from '../families/quasi-circuit/book.js';
import { MAX_CELLS, risk, splitting } from '../families/quasi-circuit/sizing.js';

export const quasiCircuit = z
  .strictObject({
    innerCells: z.int().min(1).max(MAX_CELLS).describe('The most that an inner link can carry in a frame'),
  })
  .describe('A Benes switch that keeps frames whole, behind policers');

export const quasiCircuitControl = z.strictObject({
  splitting: splitting.describe('What shares a toggle'),
  overflowRisk: risk
    .optional()
    .describe('Admit statistically, with at most this chance that a frame overflows a link'),
  flows: z.array(z.strictObject(QUASI_FLOW)).default([]),
});
