import { z } from 'zod';
import type { PartDeclaration } from '../../contract/family.js';
import { integer } from '../../contract/problem.js';
import { lineShare } from '../../contract/units.js';

/** What shares a round-robin counter: an input and an output (R1), or a first and a third switch (R2). */
export const SPLITTINGS = ['per-pair', 'per-switch'] as const;
export type Splitting = (typeof SPLITTINGS)[number];

export const MAX_CELLS = 2 ** 31 - 1;
export const splitting = z.enum(SPLITTINGS).default('per-switch');
export const risk = z.number().gt(0).lt(1);

const port = z.int().min(0);

/** A pair's flows, as the configuration and `heddle ctl reserve` give them. */
export const QUASI_FLOW = {
  input: port,
  output: port,
  rate: lineShare.describe(
    "Each flow's peak, as a share of the line; it is rounded up to whole cells a frame",
  ),
  mean: lineShare.optional().describe("Each flow's mean, for statistical admission. Default: its peak"),
  count: integer(1, 2 ** 20)
    .optional()
    .describe('How many independent flows there are. Default 1'),
};
export type QuasiFlow = z.output<z.ZodObject<typeof QUASI_FLOW>>;

const section = z
  .strictObject({
    innerCells: integer(1, MAX_CELLS).describe('The most that an inner link can carry in a frame'),
  })
  .describe('A Benes switch that keeps frames whole, behind policers');
export type QuasiCircuitPart = z.output<typeof section>;

const control = z.strictObject({
  splitting: splitting.describe('What shares a toggle'),
  overflowRisk: risk
    .optional()
    .describe('Admit statistically, with at most this chance that a frame overflows a link'),
  flows: z.array(z.strictObject(QUASI_FLOW)).default([]),
});
export type QuasiCircuitSettings = z.output<typeof control>;

export const QUASI_CIRCUIT: PartDeclaration = {
  name: 'quasiCircuit',
  section,
  control: { quasiCircuit: control.prefault({}) },
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly quasiCircuit: QuasiCircuitSettings;
  }
  interface Parts {
    quasiCircuit: { shape: QuasiCircuitPart; sections: 'policers'; tables: 'link-counts' };
  }
}
