import type { CircuitFabric, Geometry } from '../board.js';

export interface CircuitSettings {
  readonly algorithm: string;
  /** The share of the line rate, in thousandths, that a proven planner must be able to carry. */
  readonly guaranteedPerMille: number;
}

export type CircuitBoard = Omit<Geometry, 'circuit'> & CircuitFabric;

export function circuitBoardOf({ circuit, ...geometry }: Geometry): CircuitBoard | undefined {
  return circuit && { ...geometry, ...circuit };
}
