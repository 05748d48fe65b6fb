import type { ClosMethod } from './router.js';

export interface FabricSettings {
  readonly closMethod: ClosMethod;
  /** For a board with no scheduler. */
  readonly connections: readonly { input: number; output: number | number[] }[];
}
