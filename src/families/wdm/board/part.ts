/** `WdmSwitch` of heddle.proto. The board's ports are its channels, and its line cells are its slots in a frame. */
export interface WdmSwitchPart {
  readonly wavelengths: number;
  readonly distance: number;
  readonly inputSlots: number;
  readonly exitSlots: number;
  readonly outputSlots: number;
  readonly sharedLines: number;
  readonly isConcentrated: boolean;
  readonly stampBits: number;
  readonly middles: number;
  readonly innerWavelengths: number;
  readonly classes: number;
  readonly aheadSlots: number;
  readonly rounds: number;
  readonly hasDepthStages: boolean;
}

export interface WdmSettings {
  readonly design?: string | undefined;
  readonly parameters: Readonly<Record<string, number | string>>;
  /** Empty for the lines' own traffic. */
  readonly pattern: string;
  readonly windowSlots: number;
}
