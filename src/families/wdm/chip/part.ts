import type { NetworkSpec } from './network.js';

/** `Chip` of heddle.proto. The board's ports are its routers. */
export interface ChipPart {
  /** Of each router, beside its local one. */
  readonly links: number;
  readonly wavelengths: number;
}

export const CHIP_ROUTINGS = ['adaptive', 'energy', 'hops'] as const;

export interface ChipSettings {
  readonly routing: (typeof CHIP_ROUTINGS)[number];
  /** A burst's control packet's energy on one hop, in rings. */
  readonly sigma: number;
}

/** What an emulated chip is made of. */
export interface ChipBench extends Omit<NetworkSpec, 'failedLinks'> {
  /** A link is named by one of its ends, and is dead from `frame` until before `until`. */
  readonly failures: readonly {
    readonly link: string;
    readonly frame: number;
    readonly until?: number | undefined;
  }[];
}
