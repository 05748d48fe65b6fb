import type { Family } from '../../contract/family.js';
import { Lazy } from '../../kernels/lazy.js';
import type { MachineDesign } from '../../machines/design.js';
import { CELL_FAULTS } from '../../machines/meters.js';
import { SLOT_TABLE } from './part.js';

export const FAMILY: Family<MachineDesign> = {
  name: 'crossbar',
  parts: [{ ...SLOT_TABLE, code: new Lazy(() => import('./driver.js')) }],
  catalogue: new Lazy(() => import('./catalogue.js')),
  machines: { faults: CELL_FAULTS, code: new Lazy(() => import('./machines.js')) },
};
