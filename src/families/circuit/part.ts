import { z } from 'zod';
import type { Geometry } from '../../contract/board.js';
import type { PartDeclaration } from '../../contract/family.js';
import { integer } from '../../contract/problem.js';
import { SWITCHING_MODES, type Switching } from '../../contract/schedule.js';
import { between, bitRate, duration, percent } from '../../contract/units.js';

/** What decides each frame. The first is the default. */
export const POLICY_NAMES = ['predictive', 'backlog', 'forecast', 'rotor', 'fair'] as const;
export type PolicyName = (typeof POLICY_NAMES)[number];

export const MAX_PLANES = 64;
export const MAX_TABLE_DEPTH = 65_535;

export interface CircuitFabric {
  readonly reconfigSlots: number;
  readonly planes: number;
  readonly switching: Switching;
  /** Configurations in a plane's table, or circuits for each input if the ports switch on their own. */
  readonly tableDepth: number;
  /** What a packet switch beside the circuits carries for each port in a frame; 0 if there is none. */
  readonly packetCells: number;
}

const section = z.strictObject({
  reconfig: between(duration, '0ns', '60s').describe(
    'The reconfiguration delay: how long circuits are dark when they change',
  ),
  planes: integer(1, MAX_PLANES).default(1).describe('Parallel switches'),
  switching: z.enum(SWITCHING_MODES).default('simultaneous').describe('What a reconfiguration blocks'),
  tableDepth: integer(1, MAX_TABLE_DEPTH).describe('Configurations a plane, or circuits an input'),
  packetRate: bitRate.optional().describe("Each port's rate through a packet switch beside the circuits"),
});
export type CircuitSection = z.output<typeof section>;

const control = z.strictObject({
  policy: z.enum(POLICY_NAMES).default(POLICY_NAMES[0]).describe('What decides each frame'),
  algorithm: z
    .string()
    .default('auto')
    .describe('An id from "heddle list", a split and a planner such as less+bff, or the path of your own'),
  plannerTimeout: between(duration, '1ms', '60s')
    .optional()
    .describe('How long your own planner may take over one plan. Default: 1s'),
  guaranteedLoad: between(percent, '0%', '100%')
    .optional()
    .describe('Refuse to start unless this share of the line rate is proven to fit'),
  longestWait: integer(1, 2 ** 30)
    .optional()
    .describe('The most frames that a queue may go without a slot. Default: 4 for each port'),
});
/** `guaranteedLoad` is in thousandths of the line rate. */
export type CircuitSettings = z.output<typeof control>;

export const CIRCUIT: PartDeclaration = {
  name: 'circuit',
  section,
  control: { circuit: control.prefault({}) },
  enums: { switching: SWITCHING_MODES },
  queues: 'schedules',
  template: {
    board: `
  circuit:
    reconfig: 40us # the reconfiguration delay
    tableDepth: 64`,
    control: `
  circuit:
    policy: predictive # or backlog, forecast, rotor or fair
    algorithm: auto # or any planner of "heddle list"
    # guaranteedLoad: 100% # refuse to start unless this much of the line rate is proven to fit`,
  },
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly circuit: CircuitSettings;
  }
  interface Parts {
    circuit: { shape: CircuitFabric; sections: 'circuit-configurations' | 'circuit-list' | 'packet-grants' };
  }
}

export type CircuitBoard = Omit<Geometry, 'circuit'> & CircuitFabric;

export function circuitBoardOf({ circuit, ...geometry }: Geometry): CircuitBoard | undefined {
  return circuit && { ...geometry, ...circuit };
}

export function isPlannerPath(algorithm: string): boolean {
  return /[\\/]|\.[cm]?js$/.test(algorithm);
}
