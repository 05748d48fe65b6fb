import { z } from 'zod';
import type { PartDeclaration } from '../../contract/family.js';
import { integer } from '../../contract/problem.js';
import { MAX_STEPS } from '../multistage/part.js';

export const MATCHERS = ['maximum', 'maximal', 'rmesh-matching', 'mwm'] as const;
export type MatcherName = (typeof MATCHERS)[number];

const depth = integer(1, MAX_STEPS);

const section = z
  .strictObject({ depth: depth.describe('The most matchings in a frame') })
  .describe('A crossbar that fair-frame schedules');
export type RoundTablePart = z.output<typeof section>;

const control = z.strictObject({
  rounds: depth.optional().describe('In a frame. Default: as many as the table and the link allow'),
  matcher: z.enum(MATCHERS).default('maximum'),
  topUp: z.boolean().default(true).describe('Let a connection with room take later packets too'),
  load: z.number().gt(0).max(1).default(0.9).describe('Of the traffic for which the frame is sized'),
  meanBurst: z.number().min(1).default(1).describe('Of that traffic, in cells'),
});
export type FairFrameSettings = z.output<typeof control>;

export const ROUND_TABLE: PartDeclaration = {
  name: 'roundTable',
  section,
  control: { fairFrame: control.prefault({}) },
  queues: 'schedules',
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly fairFrame: FairFrameSettings;
  }
  interface Parts {
    roundTable: { shape: RoundTablePart; sections: 'round-list' };
  }
}
