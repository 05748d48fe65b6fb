import type { CircuitFabric, Geometry } from '../../contract/board.js';

/** What decides each frame. The first is the default. */
export const POLICY_NAMES = ['predictive', 'backlog', 'forecast', 'rotor', 'fair'] as const;
export type PolicyName = (typeof POLICY_NAMES)[number];

export interface CircuitSettings {
  readonly policy: PolicyName;
  readonly algorithm: string;
  /** In frames. Default: four for each port. */
  readonly longestWait?: number | undefined;
  /** The share of the line rate, in thousandths, that a proven planner must be able to carry, if any is asked. */
  readonly guaranteedPerMille?: number | undefined;
}

export type CircuitBoard = Omit<Geometry, 'circuit'> & CircuitFabric;

export function circuitBoardOf({ circuit, ...geometry }: Geometry): CircuitBoard | undefined {
  return circuit && { ...geometry, ...circuit };
}
