import type { Family } from '../../contract/family.js';
import { Lazy } from '../../kernels/lazy.js';
import type { MachineDesign } from '../../machines/design.js';
import { CELL_FAULTS } from '../../machines/meters.js';
import { ROUTED_FABRIC } from './part.js';

export const FAMILY: Family<MachineDesign> = {
  name: 'multistage',
  parts: [{ ...ROUTED_FABRIC, code: new Lazy(() => import('./driver.js')) }],
  catalogue: new Lazy(() => import('./catalogue.js')),
  machines: { faults: CELL_FAULTS, code: new Lazy(() => import('./machines.js')) },
};
