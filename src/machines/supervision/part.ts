import { z } from 'zod';
import type { Geometry } from '../../contract/board.js';
import type { PartDeclaration } from '../../contract/family.js';
import { integer } from '../../contract/problem.js';
import { between, numberOrWord, size } from '../../contract/units.js';
import { faultSchema, type Fault } from '../meters.js';

export const MAX_WINDOW_SLOTS = 65_535;

/** A machine that decides every slot by itself. */
export interface SupervisedPart {
  readonly sramBytes: number;
  /** The most words of trace in one report. */
  readonly traceWords: number;
}

const section = z.strictObject({
  sram: between(size, '1B', '4GB').describe('What a design may use'),
  traceWords: integer(1, 2 ** 20)
    .default(8192)
    .describe('The most words of trace in one report'),
});
export type SupervisedSection = z.output<typeof section>;

const control = z.strictObject({
  design: z.string().describe('An id from "heddle list"'),
  parameters: z.record(z.string(), numberOrWord),
  unguaranteed: z.boolean().default(false).describe('Push sizes that are below their bounds'),
  pattern: z.string().default('random').describe("The board's test traffic; empty for its own line's"),
  seed: integer(0, 2 ** 32 - 1).default(1),
  windowSlots: integer(1, MAX_WINDOW_SLOTS).default(1000).describe('The length of each window of trace'),
  everySlot: z
    .boolean()
    .default(false)
    .describe('Hold the machine still between windows, so that every slot is checked'),
});
export type SupervisedSettings = z.output<typeof control>;

/** `faultKinds` are those of every family's machines. */
export function declareSupervised(faultKinds: readonly string[]): PartDeclaration {
  return {
    name: 'supervised',
    section: section.describe('A machine that decides by itself, which the host checks'),
    control: { supervised: control.optional() },
    faults: { supervised: faultSchema(faultKinds) },
  };
}

/** Whether the board has no other part, so that the machine's traffic is the board's. */
export function isOnlySupervised(geometry: Geometry): boolean {
  return (
    Object.entries(geometry).every(
      ([name, member]) => (typeof member === 'object') === (name === 'supervised'),
    ) && geometry.supervised !== undefined
  );
}

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly supervised?: SupervisedSettings | undefined;
  }
  interface Parts {
    supervised: { shape: SupervisedPart; sections: 'supervision'; tables: 'readings' | 'trace' | 'tallies' };
  }
  interface PlantedFaults {
    readonly supervised?: Fault | undefined;
  }
}

/** The stage's figures that only grow. Two are named after the design's noun. */
export const SUPERVISED_COUNTERS = [
  'replayedSlots',
  ...['buffer', 'switch', 'queue', 'interconnect'].flatMap((noun) => [`${noun}Slots`, `${noun}Failures`]),
];
