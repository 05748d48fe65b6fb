import { z } from 'zod';
import type { PartDeclaration } from '../../../contract/family.js';
import { integer } from '../../../contract/problem.js';
import { NETWORK } from './network.js';

export const CHIP_ROUTINGS = ['adaptive', 'energy', 'hops'] as const;
export const MOST_ROUTER_LINKS = 8;
/** A control packet's energy on one hop, in rings. */
export const SIGMA = z.number().min(0.001).max(1000);

const section = z.strictObject({
  links: integer(1, MOST_ROUTER_LINKS).default(4).describe('Of each router. The ports are the routers'),
  wavelengths: integer(1, 32).default(1).describe('Of each link'),
});
/** `Chip` of heddle.proto. The board's ports are its routers. */
export type ChipPart = z.output<typeof section>;

const control = z.strictObject({
  routing: z.enum(CHIP_ROUTINGS).default('adaptive'),
  sigma: SIGMA.default(1).describe("A control packet's energy on one hop, in rings"),
});
export type ChipSettings = z.output<typeof control>;

const emulated = z
  .strictObject({
    topology: NETWORK.topology,
    router: NETWORK.router,
    failures: z
      .array(z.strictObject({ link: z.string(), frame: z.int().min(0), until: z.int().min(0).optional() }))
      .default([])
      .describe('Each link, named as router.port, is dead from a frame after boot until another'),
  })
  .describe('What board.chip is made of');

export const CHIP: PartDeclaration = {
  name: 'chip',
  section: section.describe('An optical network-on-chip'),
  control: { chip: control.prefault({}) },
  emulator: { chip: emulated.optional() },
  ownTraffic: 'an emulated WDM switch or chip makes traffic of its own',
};

declare module '../../../contract/board.js' {
  interface ControlSettings {
    readonly chip: ChipSettings;
  }
  interface Parts {
    chip: {
      shape: ChipPart;
      sections: 'route-tables' | 'link-drill';
      tables: 'chip-links' | 'chip-rings' | 'route-hashes' | 'chip-counts';
    };
  }
  interface Emulation {
    readonly chip?: z.output<typeof emulated> | undefined;
  }
}
