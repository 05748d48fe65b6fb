import type { Duty, FamilySettings, LoopLimits, Stage, TableSize } from '../../../contract/family.js';
import { conversionIn } from '../conversion.js';
import { AdmissionStage } from './admission-stage.js';
import { COUNT_NAMES } from './counts.js';
import { DepthStage } from './depth-stage.js';
import { STANDING_WORDS } from './headers.js';
import { LightStage } from './light-stage.js';
import { hardwareOf, hasConverters, schedulerFor, type Hardware } from './hardware.js';
import { SelfScheduledModel } from './self-scheduled-model.js';
import type { WdmSettings } from './part.js';
import { SteppedModel } from './stepped-model.js';
import { SteppingStage } from './stepping-stage.js';

export const WDM_DEFAULTS: WdmSettings = { parameters: {}, pattern: '', windowSlots: 500 };

function words(values: number): TableSize {
  return { values, largest: 2 ** 32 - 1 };
}

/** A duty of those WDM switches that `applies` picks. */
function switchDuty(
  name: string,
  applies: (hardware: Hardware) => boolean,
  tables: (hardware: Hardware) => TableSize[],
  stage: (hardware: Hardware, settings: WdmSettings, limits: LoopLimits) => Stage,
): Duty {
  return {
    name,
    reportedTables(geometry) {
      const hardware = hardwareOf(geometry);
      return hardware && applies(hardware) ? tables(hardware) : [];
    },
    createStage(geometry, { wdm = WDM_DEFAULTS }: FamilySettings, limits) {
      const hardware = hardwareOf(geometry);
      return hardware && applies(hardware) ? stage(hardware, wdm, limits) : undefined;
    },
    createDataPlane: () => undefined,
  };
}

export const SWITCH_DUTIES: Duty[] = [
  {
    ...switchDuty(
      'light',
      () => true,
      ({ wavelengths }) => [words(COUNT_NAMES.length + wavelengths)],
      (hardware, settings, limits) => new LightStage(hardware, settings, limits),
    ),
    createDataPlane(geometry, queues, _fault, bench) {
      const hardware = hardwareOf(geometry);
      return (
        hardware && new (hardware.aheadSlots > 0 ? SteppedModel : SelfScheduledModel)(hardware, queues, bench)
      );
    },
  },
  switchDuty(
    'stepping',
    ({ aheadSlots }) => aheadSlots > 0,
    ({ aheadSlots, channels, fibres, classes }) => [
      words(STANDING_WORDS),
      { values: aheadSlots * channels, largest: fibres * classes },
    ],
    (hardware, settings, limits) => new SteppingStage(hardware, schedulerFor(hardware, settings), limits),
  ),
  switchDuty(
    'depth',
    ({ hasDepthStages }) => hasDepthStages,
    () => [words(3)],
    (hardware, settings, limits) =>
      new DepthStage(
        hardware,
        schedulerFor(hardware, settings).setup.parameters,
        settings.windowSlots,
        limits,
      ),
  ),
  switchDuty(
    'admission',
    hasConverters,
    ({ channels, fibres }) => [words(1 + channels * fibres)],
    (hardware, settings) =>
      new AdmissionStage(
        hardware,
        conversionIn(schedulerFor(hardware, settings).setup),
        settings.windowSlots,
      ),
  ),
];
