import type { ControlSettings } from '../../../contract/board.js';
import { anyWords, type Driver, type TableSize } from '../../../contract/driver.js';
import type { PartCode } from '../../../contract/family.js';
import type { LoopLimits } from '../../../contract/limits.js';
import type { Stage } from '../../../contract/stage.js';
import { conversionIn } from '../conversion.js';
import { AdmissionStage } from './admission-stage.js';
import { COUNT_NAMES } from './counts.js';
import { DepthStage } from './depth-stage.js';
import { hardwareOf, hasConverters, schedulerFor, vetWdmSwitch, type Hardware } from './hardware.js';
import { PROGRESS_WORDS } from './headers.js';
import { LightStage } from './light-stage.js';
import type { WdmSettings } from './part.js';
import { SelfScheduledModel } from './self-scheduled-model.js';
import { SteppedModel } from './stepped-model.js';
import { SteppingStage } from './stepping-stage.js';

/** A driver for those WDM switches that `applies` picks. */
function switchDriver(
  name: string,
  applies: (hardware: Hardware) => boolean,
  tables: (hardware: Hardware) => TableSize[],
  stage: (hardware: Hardware, settings: WdmSettings, limits: LoopLimits) => Stage,
): Driver {
  return {
    name,
    reportedTables(geometry) {
      const hardware = hardwareOf(geometry);
      return hardware && applies(hardware) ? tables(hardware) : [];
    },
    createStage(geometry, { wdm }: ControlSettings, limits) {
      const hardware = hardwareOf(geometry);
      return hardware && applies(hardware) ? stage(hardware, wdm, limits) : undefined;
    },
    createDataPlane: () => undefined,
  };
}

const drivers: Driver[] = [
  {
    ...switchDriver(
      'light',
      () => true,
      ({ wavelengths }) => [anyWords(COUNT_NAMES.length + wavelengths)],
      (hardware, settings, limits) => new LightStage(hardware, settings, limits),
    ),
    createDataPlane(geometry, queues, emulation) {
      const hardware = hardwareOf(geometry);
      return (
        hardware &&
        new (hardware.aheadSlots > 0 ? SteppedModel : SelfScheduledModel)(hardware, queues, emulation)
      );
    },
  },
  switchDriver(
    'stepping',
    ({ aheadSlots }) => aheadSlots > 0,
    ({ aheadSlots, channels, fibres, classes }) => [
      anyWords(PROGRESS_WORDS),
      { values: aheadSlots * channels, largest: fibres * classes },
    ],
    (hardware, settings, limits) => new SteppingStage(hardware, schedulerFor(hardware, settings), limits),
  ),
  switchDriver(
    'depth',
    ({ hasDepthStages }) => hasDepthStages,
    () => [anyWords(3)],
    (hardware, settings, limits) =>
      new DepthStage(
        hardware,
        schedulerFor(hardware, settings).setup.parameters,
        settings.windowSlots,
        limits,
      ),
  ),
  switchDriver(
    'admission',
    hasConverters,
    ({ channels, fibres }) => [anyWords(1 + channels * fibres)],
    (hardware, settings) =>
      new AdmissionStage(
        hardware,
        conversionIn(schedulerFor(hardware, settings).setup),
        settings.windowSlots,
      ),
  ),
];

export const CODE: PartCode = {
  drivers,
  vet(_shape, board) {
    vetWdmSwitch(board);
  },
};
