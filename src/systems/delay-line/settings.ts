import type { Places } from './cycle-table.js';

export interface InterchangeSettings {
  /** Default: each slot keeps its place in an interchange, and a line admits none. */
  readonly places?: Places | undefined;
}
