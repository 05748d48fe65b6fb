import { z } from 'zod';
import type { PartDeclaration } from '../../../contract/family.js';
import { integer } from '../../../contract/problem.js';
import { numberOrWord } from '../../../contract/units.js';
import { PATTERNS } from '../patterns.js';

export const PATTERN_NAMES = ['', ...Object.keys(PATTERNS)];

const count = (meaning: string, least = 0): z.ZodDefault<z.ZodInt> =>
  integer(least, 2 ** 17)
    .default(least)
    .describe(meaning);

const section = z.strictObject({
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
/** `WdmSwitch` of heddle.proto. The board's ports are its channels, and its line cells are its slots in a frame. */
export type WdmSwitchPart = z.output<typeof section>;

const control = z.strictObject({
  design: z.string().optional().describe("Default: the one that suits the board's switch"),
  parameters: z
    .record(z.string(), numberOrWord)
    .default({})
    .describe("The design's parameters that the board does not fix"),
  pattern: z.enum(PATTERN_NAMES).default('').describe("The board's test traffic; empty for its own lines'"),
  windowSlots: integer(1, 2 ** 24)
    .default(500)
    .describe('The least over which figures and alarms are measured'),
});
export type WdmSettings = z.output<typeof control>;

export const WDM_SWITCH: PartDeclaration = {
  name: 'wdmSwitch',
  section: section.describe('A WDM packet switch'),
  control: { wdm: control.prefault({}) },
  ownTraffic: 'an emulated WDM switch or chip makes traffic of its own',
};

declare module '../../../contract/board.js' {
  interface ControlSettings {
    readonly wdm: WdmSettings;
  }
  interface Parts {
    wdmSwitch: {
      shape: WdmSwitchPart;
      sections: 'test-pattern' | 'slot-settings' | 'depth-change';
      tables: 'light-counts' | 'rate-counts' | 'slot-headers' | 'pipeline-depth';
    };
  }
}
