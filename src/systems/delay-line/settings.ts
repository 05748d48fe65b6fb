export interface InterchangeSettings {
  /** For each slot of a cycle, its place in the outgoing one. Default: its own. */
  readonly places?: readonly number[] | undefined;
}
