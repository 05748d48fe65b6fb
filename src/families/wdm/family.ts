import type { Family } from '../../contract/family.js';
import type { FigureKinds } from '../../contract/stage.js';
import { Lazy } from '../../kernels/lazy.js';
import type { MachineDesign } from '../../machines/design.js';
import { CELL_FAULTS } from '../../machines/meters.js';
import { WDM_SWITCH } from './board/part.js';
import { CHIP } from './chip/part.js';

export const FAMILY: Family<MachineDesign> & FigureKinds = {
  name: 'wdm',
  parts: [
    { ...WDM_SWITCH, code: new Lazy(() => import('./board/driver.js')) },
    { ...CHIP, code: new Lazy(() => import('./chip/driver.js')) },
  ],
  counters: ['opticalCollided', 'opticalReordered', 'steppedSlots', 'stalledFrames', 'depthSteps'],
  catalogue: new Lazy(() => import('./catalogue.js')),
  machines: { faults: CELL_FAULTS, code: new Lazy(() => import('./machines.js')) },
  question: { name: 'wdm', code: new Lazy(() => import('./question.js')) },
};
