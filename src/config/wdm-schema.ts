import { z } from 'zod';
import { WDM_DEFAULTS } from '../families/wdm/board/drivers.js';
import { PATTERN_NAMES } from '../families/wdm/board/sections.js';
import { CHIP_DEFAULTS } from '../families/wdm/chip/driver.js';
import { NETWORK } from '../families/wdm/chip/network.js';
import { SIGMA } from '../families/wdm/chip/routing.js';
import { CHIP_ROUTINGS } from '../families/wdm/chip/part.js';
import { MOST_ROUTER_LINKS } from '../families/wdm/chip/wiring.js';

const count = (meaning: string, least = 0): z.ZodDefault<z.ZodInt> =>
  z
    .int()
    .min(least)
    .max(2 ** 17)
    .default(least)
    .describe(meaning);

const wdmSwitch = z.strictObject({
  wavelengths: count('Of each fibre. The ports are fibres × wavelengths', 1),
  distance: count('How far a converter moves a wavelength'),
  inputSlots: count("The length of each input's delay line"),
  exitSlots: count('The distance between its exits', 1),
  outputSlots: count("An output's longest delay line"),
  sharedLines: count('One-slot delay lines that lead back to the inputs'),
  isConcentrated: z.boolean().default(false).describe('The fabric into them is the sparse one'),
  stampBits: count("OpCut: each receiver's buffer has 2 to this power cells"),
  middles: count('A Clos plane: its middle elements'),
  innerWavelengths: count('A Clos plane: the wavelengths inside it'),
  classes: count('A Clos plane: its priorities', 1),
  aheadSlots: count('The slots of headers that it reports. With any, the host decides every slot'),
  rounds: count('Of its own scheduler, if that has rounds', 1),
  hasDepthStages: z
    .boolean()
    .default(false)
    .describe("OpCut: the host sets the pipeline's depth, up to inputSlots"),
});

const chip = z.strictObject({
  links: z
    .int()
    .min(1)
    .max(MOST_ROUTER_LINKS)
    .default(4)
    .describe('Of each router. The ports are the routers'),
  wavelengths: z.int().min(1).max(32).default(1).describe('Of each link'),
});

export const WDM_PARTS = {
  wdmSwitch: wdmSwitch.optional().describe('A WDM packet switch'),
  chip: chip.optional().describe('An optical network-on-chip'),
};

export const WDM_CONTROLS = {
  wdm: z
    .strictObject({
      design: z.string().optional().describe("Default: the one that suits the board's switch"),
      parameters: z
        .record(z.string(), z.union([z.number(), z.string()], { error: 'expected a number or a word' }))
        .default({})
        .describe("The design's parameters that the board does not fix"),
      pattern: z
        .enum(PATTERN_NAMES)
        .default('')
        .describe("The board's test traffic; empty for its own lines'"),
      windowSlots: z
        .int()
        .min(1)
        .max(2 ** 24)
        .default(WDM_DEFAULTS.windowSlots)
        .describe('The least over which figures and alarms are measured'),
    })
    .prefault({}),
  chip: z
    .strictObject({
      routing: z.enum(CHIP_ROUTINGS).default(CHIP_DEFAULTS.routing),
      sigma: SIGMA.default(CHIP_DEFAULTS.sigma).describe("A control packet's energy on one hop, in rings"),
    })
    .prefault({}),
};

export const emulatedChip = z
  .strictObject({
    topology: NETWORK.topology,
    router: NETWORK.router,
    failures: z
      .array(z.strictObject({ link: z.string(), frame: z.int().min(0), until: z.int().min(0).optional() }))
      .default([])
      .describe('Each link, named as router.port, is dead from a frame after boot until another'),
  })
  .describe('What board.chip is made of');
